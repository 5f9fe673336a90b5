// Whole files in and out: text in the encodings that editors save, and writes that never leave half a file.
#pragma once

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>

#include "coapt/core/error.hpp"

namespace coapt::io {

namespace detail {

inline void append_utf8(std::string& text, std::uint32_t code) {
  const int tail = static_cast<int>(
      std::ranges::count_if(std::initializer_list{0x80U, 0x800U, 0x10000U}, [&](auto limit) { return code >= limit; }));
  text += static_cast<char>((tail == 0 ? 0 : 0xFF80U >> tail) | code >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
  }
}

inline std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t i) -> std::uint32_t {
    const auto first = static_cast<unsigned char>(bytes[i]);
    const auto second = static_cast<unsigned char>(bytes[i + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    std::uint32_t code = unit(i);
    if (code >> 10 == 0xD800 >> 10 && i + 3 < bytes.size()) {
      i += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(i) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

/// Throws unless all that was sent to `stream` has reached the file.
inline void flush(std::ofstream& stream, const std::filesystem::path& path) {
  if (!stream.flush()) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(errno)));
  }
}

}  // namespace detail

/// The text of a file as UTF-8 with "\n" between lines. UTF-16 is known by its byte-order mark.
inline std::string read_text(const std::filesystem::path& path) {
  std::error_code ignored;
  require(!std::filesystem::is_directory(path, ignored), "cannot read {}: it is a directory", path.string());
  const std::ifstream stream(path, std::ios::binary);
  const int reason = errno;
  require(stream.is_open(), "cannot read {}: {}", path.string(), std::generic_category().message(reason));
  std::ostringstream buffer;
  buffer << stream.rdbuf();
  std::string text = buffer.str();
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    text = detail::from_utf16(text, text.starts_with('\xFE'));
  }
  require(text.find('\0') == std::string::npos, "{} is not text in a known encoding; save it as UTF-8", path.string());
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string result;
  for (std::size_t i = text.starts_with(mark) ? mark.size() : 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') {
      result += text[i] == '\r' ? '\n' : text[i];
    }
  }
  return result;
}

/// Replaces the file in one step: a reader finds the old content or the new, whatever happens to the writer.
inline void write_file(const std::filesystem::path& path, std::string_view content) {
  const std::filesystem::path draft = path.string() + ".coapt-draft";
  std::ofstream stream(draft, std::ios::binary);
  stream << content;
  stream.close();
  std::error_code failure(stream ? 0 : std::max(errno, 1), std::generic_category());
  if (!failure) {
    std::filesystem::rename(draft, path, failure);
  }
  if (failure) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw Error(fmt::format("cannot write {}: {}", path.string(), failure.message()));
  }
}

}  // namespace coapt::io
