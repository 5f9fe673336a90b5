// Whole files in and out: text in UTF-8, and writes that never leave half a file.
#pragma once

#include <fcntl.h>

#include <cerrno>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include "coapt/core/error.hpp"

namespace coapt::io::detail {

inline constexpr std::string_view draft_extension = ".coapt-draft";

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int reason);

/// Throws unless all that was sent to `stream` has reached the file.
void flush(std::ofstream& stream, const std::filesystem::path& path);

/// An open file or folder, whose number is negative if it could not be opened.
class Descriptor {
 public:
  // NOLINTNEXTLINE(*-vararg): POSIX has no other way to open one.
  Descriptor(const std::filesystem::path& path, int flags) : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor(Descriptor&&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

template <std::invocable<std::string_view> Take>
void read_in_parts(const std::filesystem::path& path, const Take& take) {
  std::error_code ignored;
  require(!std::filesystem::is_directory(path, ignored), "cannot read {}: it is a directory", path.string());
  std::ifstream stream(path, std::ios::binary);
  const int reason = errno;
  require(stream.is_open(), "cannot read {}: {}", path.string(), std::generic_category().message(reason));
  for (std::string part(1 << 16, '\0'); stream.read(part.data(), std::ssize(part)).gcount() > 0;) {
    take(std::string_view(part).substr(0, stream.gcount()));
  }
  require(!stream.bad(), "cannot read {} to its end", path.string());
}

/// A file of more than `limit` bytes is refused.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = std::string::npos);

/// The text of a file as UTF-8 with "\n" between lines.
std::string read_text(const std::filesystem::path& path, std::size_t limit = std::string::npos);

/// What a file that has been written is sure to outlast.
enum class Durability : std::uint8_t { crash, power_cut };

/// Replaces the file in one step: a reader finds the old content or the new, whatever happens to the writer.
void write_file(const std::filesystem::path& path, std::string_view content, Durability durability = Durability::crash);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/file.ipp"
#endif
