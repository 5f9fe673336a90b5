// The folder of results, and which of its files an earlier run has recorded as its own. No other is ever touched.
#pragma once

#include <sys/file.h>

#include <algorithm>
#include <array>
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

/// Whether anything has that name, even a link that leads nowhere.
inline bool is_taken(const std::filesystem::path& path) {
  return std::filesystem::exists(std::filesystem::symlink_status(path));
}

[[noreturn]] inline void refuse_to_replace(const std::filesystem::path& path) {
  throw InputError(
      fmt::format("'{}' is not from an earlier run, and this run would replace it; move it, or choose another --out",
                  path.string()));
}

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

  /// Whether it holds a run that is worth keeping.
  [[nodiscard]] bool valuable() const {
    return ours() && (summary_["status"] != "failed" || summary_["steps"] != 0 || is_taken(path_ / checkpoint_name));
  }

  /// Whether the program began here with these parameters, and never came to a checkpoint.
  [[nodiscard]] bool begun_by(const std::string& program, const nlohmann::json& parameters) const {
    return ours() && summary_["program"] == program && summary_["steps"] == 0 &&
           summary_.value("parameters", nlohmann::json()) == parameters;
  }

  /// The further files that the summary lists.
  [[nodiscard]] std::set<std::string> listed() const { return names("files"); }

  /// The lists of frames that the run wrote. Without a summary that names them, as one of release 1.0, their mark
  /// tells.
  [[nodiscard]] std::set<std::string> series() const {
    std::set<std::string> lists = names("series");
    for (const char* name : {"fluid.pvd", "solid.pvd", "wall.pvd"}) {
      if (!(ours() && summary_.contains("series")) && io::detail::written_by_coapt(path_ / name)) {
        lists.insert(name);
      }
    }
    return lists;
  }

  /// The earlier run's files that are there, each list after its frames. A checkpoint that is `resumed` vouches for
  /// them as a summary does.
  [[nodiscard]] std::vector<std::filesystem::path> recorded(bool resumed) const {
    std::vector<std::filesystem::path> files;
    if (!ours() && !resumed) {
      return files;
    }
    const bool killed = !ours() || summary_["status"] != "ok";  // perhaps between a frame and its entry in the list
    for (const std::string& list : series()) {
      std::ranges::copy(io::detail::listed_frames(path_ / list, 0, killed ? 1 : 0), std::back_inserter(files));
      if (io::detail::written_by_coapt(path_ / list)) {
        files.push_back(path_ / list);
      }
    }
    std::set<std::string> others = listed();
    others.insert(usual.begin(), usual.end());
    for (const std::string& name : others) {
      if (std::filesystem::is_regular_file(path_ / name) && (name != "summary.json" || ours())) {
        files.push_back(path_ / name);
      }
    }
    return files;
  }

  /// Throws if a run would replace one of its `inputs`, or a file with a usual name that is not `recorded`.
  void require_safe(const std::vector<std::filesystem::path>& recorded,
                    const std::set<std::filesystem::path>& inputs) const {
    std::set<std::filesystem::path> real;
    std::ranges::for_each(inputs, [&](const auto& input) { real.insert(std::filesystem::weakly_canonical(input)); });
    for (const auto& file : recorded) {
      require(!real.contains(std::filesystem::canonical(file)),
              "this run reads '{}', which it would replace as a result of the earlier one; choose another --out",
              file.string());
    }
    for (const std::string_view name : usual) {
      if (is_taken(path_ / name) && std::ranges::count(recorded, path_ / name) == 0) {
        refuse_to_replace(path_ / name);
      }
    }
  }

  /// Removes the files that a killed run was writing.
  void remove_drafts() const {
    for (const auto& entry : std::filesystem::directory_iterator(path_)) {
      if (entry.path().extension() == io::detail::draft_extension && entry.is_regular_file()) {
        std::filesystem::remove(entry.path());
      }
    }
  }

 private:
  static constexpr std::array<std::string_view, 4> usual{checkpoint_name, "history.csv", "summary.json", "report.html"};

  static std::filesystem::path made(std::filesystem::path path) {
    std::filesystem::create_directories(path);
    return path;
  }

  [[nodiscard]] std::set<std::string> names(const char* key) const {
    std::set<std::string> result;
    for (const auto& name : ours() ? summary_.value(key, nlohmann::json::array()) : nlohmann::json::array()) {
      if (name.is_string() && std::filesystem::path(name.get<std::string>()).filename() == name.get<std::string>()) {
        result.insert(name.get<std::string>());
      }
    }
    return result;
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
