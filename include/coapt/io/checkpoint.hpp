// Checkpoint files: a saved state with a version and a checksum, replaced in one step.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "coapt/core/archive.hpp"
#include "coapt/core/state.hpp"

namespace coapt::io {

namespace detail {

std::uint32_t file_checksum(const std::filesystem::path& path);

/// Once this returns, the file is on the disk. If it throws, an earlier file at `path` is whole.
void write_checkpoint(const std::filesystem::path& path, std::string_view state);

/// The state in a checkpoint. A file that is not exactly as it was written is an InputError.
std::string read_checkpoint(const std::filesystem::path& path);

}  // namespace detail

template <Archivable Model>
void save(const std::filesystem::path& path, Model& model) {
  detail::write_checkpoint(path, save_state(model));
}

/// The model must have been built as the saved one was.
template <Archivable Model>
void load(const std::filesystem::path& path, Model& model) {
  const std::string state = detail::read_checkpoint(path);
  try {
    load_state(model, state);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the checkpoint {} does not fit: {}", path.string(), error.what()));
  }
}

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/checkpoint.ipp"
#endif
