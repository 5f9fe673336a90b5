// The bodies of what program.hpp declares.
#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <string_view>
#include <system_error>
#include <vector>

#include "coapt/formats/gmsh/program.hpp"
#include "coapt/io/file.hpp"

namespace coapt::io::detail {

/// Removed, with all that is in it, on destruction.
class TemporaryFolder {
 public:
  TemporaryFolder() : path_((std::filesystem::temp_directory_path() / "coapt-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) {
      fail_to_write(path_, errno);
    }
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder(TemporaryFolder&&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(TemporaryFolder&&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(std::string_view name) const { return fmt::format("{}/{}", path_, name); }

 private:
  std::string path_;
};

/// Waits for it, with all that it prints sent to `log`. Returns how it failed, or nothing if it did not.
inline std::string spawn_gmsh(std::vector<std::string> words, const std::string& log) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, pointers[0], &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  require(failure == 0,
          "cannot run Gmsh as '{}': {}. It makes the tetrahedra. Install it with 'sudo apt-get install gmsh' or from "
          "gmsh.info, and if it is not on the PATH, name the program with --gmsh",
          words[0], std::generic_category().message(failure));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status)) {
    return fmt::format("it was ended by signal {}", WTERMSIG(status));
  }
  return WEXITSTATUS(status) == 0 ? "" : fmt::format("its exit status is {}", WEXITSTATUS(status));
}

/// Its first error, or else its last line.
inline std::string gmsh_complaint(const std::string& log) {
  std::istringstream lines(log);
  std::string last = "nothing";
  for (std::string line; !last.starts_with("Error") && std::getline(lines, line);) {
    last = line.empty() ? last : printable(line);
  }
  return last;
}

COAPT_FUNC MeshData run_gmsh(const std::string& program, const MeshData& input, const std::string& script) {
  const TemporaryFolder folder;
  write_mesh(folder / "in.msh", input);
  write_file(folder / "script.geo", "Merge \"in.msh\";\n" + script);
  std::string failure =
      spawn_gmsh({program, folder / "script.geo", "-3", "-format", "msh2", "-o", folder / "out.msh"}, folder / "log");
  if (failure.empty() && !std::filesystem::exists(folder / "out.msh")) {
    failure = "it wrote no mesh";
  }
  if (failure.empty()) {
    if (MeshData output = read_mesh(folder / "out.msh"); output.dim() == 3) {
      return output;
    }
    failure = "it made no volume cells";
  }
  throw SolveError(fmt::format("Gmsh ('{}') failed: {}, and it says: {}", program, failure,
                               gmsh_complaint(read_bytes(folder / "log"))));
}

}  // namespace coapt::io::detail
