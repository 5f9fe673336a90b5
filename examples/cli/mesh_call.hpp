// What the words after `coapt mesh ACTION` say.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <system_error>
#include <vector>

#include "coapt/formats/read.hpp"

namespace coapt::cli {

struct MeshCall {
  std::vector<std::string> files;
  bool flag = false;                          ///< the action's one option without a value
  std::map<std::string, std::string> values;  ///< by names such as "--out"
  io::ReadOptions options;

  /// For the actions whose flag is --overwrite.
  void require_free(const std::filesystem::path& target) const {
    std::error_code ignored;
    require(flag || !std::filesystem::exists(std::filesystem::symlink_status(target, ignored)),
            "{} exists; give another name, or --overwrite to replace it", target.string());
  }
};

}  // namespace coapt::cli
