// The binary arrays of VTK's XML files: raw or in base64, and whole or in compressed blocks.
#pragma once

#include <lzma.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include <xtl/xbase64.hpp>

#include "coapt/formats/readers/cursor.hpp"
#include "coapt/io/compress.hpp"

namespace coapt::io::detail {

enum class Compressor : std::uint8_t { none, zlib, lzma };

/// What the root element says of all binary arrays.
struct BinaryLayout {
  std::endian order = std::endian::little;
  std::size_t header_width = 4;
  Compressor compressor = Compressor::none;
};

/// Whether `stream` is a whole .xz stream that fills `result` exactly.
[[nodiscard]] inline bool unxz_into(std::span<char> result, std::string_view stream) {
  std::uint64_t memory = std::uint64_t{128} << 20;  // twice what the highest preset needs
  std::size_t read = 0;
  std::size_t written = 0;
  return lzma_stream_buffer_decode(&memory, 0, nullptr, reinterpret_cast<const std::uint8_t*>(stream.data()), &read,
                                   stream.size(), reinterpret_cast<std::uint8_t*>(result.data()), &written,
                                   result.size()) == LZMA_OK &&
         written == result.size();
}

/// Reads one array. Its errors say what is wrong, and leave it to the caller to say where.
class BinaryArray {
 public:
  /// `stored` starts with the array, and may go on beyond it.
  BinaryArray(std::string_view stored, bool base64, BinaryLayout layout)
      : stored_(stored), base64_(base64), layout_(layout) {}

  /// Its bytes, which must number `size`. That is checked before anything is expanded.
  std::string read(std::uint64_t size) {
    if (layout_.compressor == Compressor::none) {
      check_size(static_cast<double>(header()), size);
      return take(size);
    }
    const std::uint64_t blocks = header();
    const std::uint64_t full = header();
    const std::uint64_t partial = header();
    const std::uint64_t last = partial == 0 ? full : partial;
    require(blocks <= stored_.size() / layout_.header_width,
            "declares {} blocks, which the file cannot hold; it is truncated or damaged", blocks);
    check_size(
        blocks == 0 ? 0 : static_cast<double>(blocks - 1) * static_cast<double>(full) + static_cast<double>(last),
        size);
    require(full > 0 || blocks <= 1, "declares blocks of no size; the file is damaged");
    std::vector<std::uint64_t> packed(blocks);
    std::ranges::generate(packed, [&] { return header(); });
    std::string bytes(size, '\0');
    for (std::uint64_t block = 0; block < blocks; ++block) {
      const std::span<char> part(bytes.data() + block * full, block + 1 < blocks ? full : last);
      const std::string stream = take(packed[block]);
      require(layout_.compressor == Compressor::zlib ? inflate_into(part, stream) : unxz_into(part, stream),
              "has a block that does not expand to its {} bytes; the file is damaged", part.size());
    }
    return bytes;
  }

  [[nodiscard]] std::size_t unread() const { return stored_.size(); }

 private:
  static void check_size(double declared, std::uint64_t size) {
    require(declared == static_cast<double>(size),
            "declares {:.0f} bytes, but its type and the counts of its piece make {}; the file is damaged", declared,
            size);
  }

  std::uint64_t header() {
    const std::string bytes = take(layout_.header_width);
    return bytes.size() == 4 ? from_bytes<std::uint32_t>(bytes.data(), layout_.order)
                             : from_bytes<std::uint64_t>(bytes.data(), layout_.order);
  }

  std::string take(std::uint64_t size) {
    const std::size_t most = decoded_.size() + stored_.size();
    require(size <= most, "needs {} more bytes than the file has; it is truncated", size - most);
    if (base64_) {
      return take_base64(size);
    }
    std::string bytes(stored_.substr(0, size));
    stored_.remove_prefix(size);
    return bytes;
  }

  /// Padding may come anywhere, since writers differ in whether they encode a header apart from its data.
  std::string take_base64(std::uint64_t size) {
    while (decoded_.size() < size) {
      if (const std::string digits = take_digits((size - decoded_.size() + 2) / 3 * 4); !digits.empty()) {
        decoded_ += xtl::base64decode(digits);
        continue;
      }
      require(!stored_.empty(), "ends before all its values are given; the file is truncated");
      require(stored_[0] == '=', "has {} among its base64 digits; the file is damaged", excerpt(stored_.substr(0, 1)));
      stored_.remove_prefix(1);
    }
    std::string bytes = std::exchange(decoded_, decoded_.substr(size));
    bytes.resize(size);
    return bytes;
  }

  /// Up to `count` digits, without the blanks between them. The library must be given nothing else: it stops at a blank
  /// or at padding, and reads outside its table for a byte beyond ASCII.
  std::string take_digits(std::size_t count) {
    std::string digits;
    for (; digits.size() < count && !stored_.empty(); stored_.remove_prefix(1)) {
      const char c = stored_[0];
      if ((c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '/' && c <= '9') || c == '+') {
        digits += c;
      } else if (!is_blank(c)) {
        break;
      }
    }
    return digits;
  }

  std::string_view stored_;
  bool base64_;
  BinaryLayout layout_;
  std::string decoded_;  // Four digits give three bytes, which may be more than were asked for.
};

}  // namespace coapt::io::detail
