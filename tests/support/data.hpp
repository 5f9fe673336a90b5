// The folder of real meshes and waveforms, which is not part of the repository.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>

namespace coapt::testing {

/// What the environment variable COAPT_TEST_DATA names: a folder with MANIFEST.csv and the files that it lists.
inline std::optional<std::filesystem::path> test_data() {
  const char* folder = std::getenv("COAPT_TEST_DATA");
  return folder != nullptr && *folder != '\0' ? std::optional<std::filesystem::path>(folder) : std::nullopt;
}

}  // namespace coapt::testing
