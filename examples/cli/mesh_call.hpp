// What the words after `coapt mesh ACTION` say.
#pragma once

#include <filesystem>
#include <string>
#include <system_error>

#include "coapt/formats/read.hpp"

namespace coapt::cli {

struct MeshCall {
  std::string source;
  std::string target;  ///< a file, or a vessel's folder
  bool json = false;
  bool overwrite = false;
  io::ReadOptions options;

  void require_free(const std::filesystem::path& path) const {
    std::error_code ignored;
    require(overwrite || !std::filesystem::exists(std::filesystem::symlink_status(path, ignored)),
            "{} exists; give another name, or --overwrite to replace it", path.string());
  }
};

}  // namespace coapt::cli
