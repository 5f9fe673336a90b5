// Whole files in and out: text in UTF-8, and writes that never leave half a file.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include "coapt/core/error.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

inline constexpr std::string_view draft_extension = ".coapt-draft";

[[noreturn]] inline void fail_to_write(const std::filesystem::path& path, int reason) {
  throw Error(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(reason)));
}

/// Throws unless all that was sent to `stream` has reached the file.
inline void flush(std::ofstream& stream, const std::filesystem::path& path) {
  if (!stream.flush()) {
    fail_to_write(path, errno);
  }
}

/// An open file or folder, whose number is negative if it could not be opened.
class Descriptor {
 public:
  // NOLINTNEXTLINE(*-vararg): POSIX has no other way to open one.
  Descriptor(const std::filesystem::path& path, int flags) : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor(Descriptor&&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor() {
    if (number_ >= 0) {
      close(number_);
    }
  }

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
inline std::string read_bytes(const std::filesystem::path& path, std::size_t limit = std::string::npos) {
  std::string bytes;
  read_in_parts(path, [&](std::string_view part) {
    require(part.size() <= limit - bytes.size(), "{} is larger than the {} MB that a file of its kind may be",
            path.string(), limit >> 20);
    bytes += part;
  });
  return bytes;
}

/// The text of a file as UTF-8 with "\n" between lines.
inline std::string read_text(const std::filesystem::path& path, std::size_t limit = std::string::npos) {
  const std::string bytes = read_bytes(path, limit);
  const std::string_view text = decode_text(bytes, path.string());
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!text.substr(i).starts_with("\r\n")) {
      result += text[i] == '\r' ? '\n' : text[i];
    }
  }
  return result;
}

/// What a file that has been written is sure to outlast.
enum class Durability : std::uint8_t { crash, power_cut };

/// Replaces the file in one step: a reader finds the old content or the new, whatever happens to the writer.
inline void write_file(const std::filesystem::path& path, std::string_view content,
                       Durability durability = Durability::crash) {
  const std::filesystem::path draft = path.string().append(draft_extension);
  std::ofstream stream(draft, std::ios::binary);
  stream << content;
  stream.close();
  const bool sync = durability == Durability::power_cut;
  const bool written = stream && (!sync || fsync(Descriptor(draft, O_WRONLY).number()) == 0 || errno == EINVAL);
  std::error_code failure(written ? 0 : std::max(errno, 1), std::generic_category());
  if (!failure) {
    std::filesystem::rename(draft, path, failure);
  }
  if (failure) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    fail_to_write(path, failure.value());
  }
  if (sync) {  // without this a power cut may bring back the old file, which is whole too
    fsync(Descriptor(path.has_parent_path() ? path.parent_path() : ".", O_RDONLY).number());
  }
}

}  // namespace coapt::io::detail
