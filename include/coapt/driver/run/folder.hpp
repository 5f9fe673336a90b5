// The folder of results: whose it is, and what an earlier run has left in it.
#pragma once

#include <sys/file.h>

#include <cerrno>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/io/file.hpp"
#include "coapt/io/pvd.hpp"

namespace coapt::driver::detail {

inline constexpr std::string_view checkpoint_name = "checkpoint.coapt";

/// Makes the folder, and keeps other programs out of it while it lives.
class Folder {
 public:
  explicit Folder(std::filesystem::path path) : path_(made(std::move(path))), handle_(path_, O_RDONLY) {
    // A file system without locks gives another error, and is used without one.
    require(flock(handle_.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK,
            "another run is at work in '{}'; wait for it, or choose another --out", path_.string());
    if (std::filesystem::is_regular_file(path_ / "summary.json")) {
      summary_ =
          nlohmann::json::parse(io::detail::read_bytes(path_ / "summary.json"), nullptr, /*allow_exceptions=*/false);
    }
  }

  /// The first file that a new run would replace and that is worth keeping, or an empty name.
  [[nodiscard]] std::string valuable() const {
    const bool stillborn = ours() && summary_["status"] == "failed" && summary_["steps"] == 0;
    for (const std::string& name : own_files()) {
      if (std::filesystem::exists(path_ / name) && (!stillborn || name == checkpoint_name)) {
        return name;
      }
    }
    return "";
  }

  /// Whether the program began here with these parameters, and never came to a checkpoint.
  [[nodiscard]] bool begun_by(const std::string& program, const nlohmann::json& parameters) const {
    return ours() && summary_["program"] == program && summary_["steps"] == 0 &&
           summary_.value("parameters", nlohmann::json()) == parameters;
  }

  /// The further files that the summary lists.
  [[nodiscard]] std::set<std::string> listed() const {
    std::set<std::string> names;
    for (const auto& name : ours() ? summary_.value("files", nlohmann::json::array()) : nlohmann::json::array()) {
      if (name.is_string() && std::filesystem::path(name.get<std::string>()).filename() == name.get<std::string>()) {
        names.insert(name.get<std::string>());
      }
    }
    return names;
  }

  /// Removes what a run leaves, except its summary.
  void clear() const {
    std::vector<std::string> names = own_files();
    std::ranges::copy(listed(), std::back_inserter(names));
    for (const auto& name : names) {
      if (name.ends_with(".pvd")) {
        io::detail::remove_series(path_ / name);
      } else if (name != "summary.json" && std::filesystem::is_regular_file(path_ / name)) {
        std::filesystem::remove(path_ / name);
      }
    }
  }

  /// Removes the files that a killed run was writing.
  void remove_drafts() const {
    for (const auto& entry : std::filesystem::directory_iterator(path_)) {
      if (entry.path().extension() == io::detail::draft_extension) {
        std::filesystem::remove(entry.path());
      }
    }
  }

 private:
  static std::filesystem::path made(std::filesystem::path path) {
    std::filesystem::create_directories(path);
    return path;
  }

  static std::vector<std::string> own_files() {
    return {std::string(checkpoint_name),
            "history.csv",
            "summary.json",
            "report.html",
            "fluid.pvd",
            "solid.pvd",
            "wall.pvd"};
  }

  [[nodiscard]] bool ours() const {
    return summary_.is_object() && summary_.contains("program") && summary_.contains("status") &&
           summary_.contains("steps");
  }

  std::filesystem::path path_;
  io::detail::Descriptor handle_;
  nlohmann::json summary_;
};

}  // namespace coapt::driver::detail
