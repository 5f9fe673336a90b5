// Encodes a picture with a palette as PNG, without a compression library.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::io {

using Rgb = std::array<std::uint8_t, 3>;

struct Image {
  int width = 0;
  int height = 0;
  std::vector<Rgb> palette;          ///< at most 256 colours
  std::vector<std::uint8_t> pixels;  ///< indices into the palette, row after row from the top
};

namespace detail {

/// One block of RFC 1951 with its fixed Huffman codes.
class DeflateBlock {
 public:
  static constexpr int shortest = 3;
  static constexpr int longest = 257;
  static constexpr int farthest = 32768;

  DeflateBlock() { bits(0b011, 3); }

  void symbol(int value) {
    if (value < 144) {
      code(0x30 + value, 8);
    } else if (value < 256) {
      code(0x190 + value - 144, 9);
    } else if (value < 280) {
      code(value - 256, 7);
    } else {
      code(0xC0 + value - 280, 8);
    }
  }

  /// Lengths and distances are both coded like floating-point numbers: a symbol for the leading bits, then the rest.
  void copy(int length, int distance) {
    const int length_rest = trailing_bits(length - shortest, 3);
    symbol(257 + 4 * length_rest + ((length - shortest) >> length_rest));
    bits(length - shortest, length_rest);
    const int distance_rest = trailing_bits(distance - 1, 2);
    code(2 * distance_rest + ((distance - 1) >> distance_rest), 5);
    bits(distance - 1, distance_rest);
  }

  std::string finish() {
    symbol(256);
    return bytes_;
  }

 private:
  static int trailing_bits(unsigned value, int leading) { return std::bit_width(value >> leading); }

  void bits(int value, int count) {
    for (int i = 0; i < count; ++i, used_ = (used_ + 1) % 8) {
      bytes_.append(used_ == 0 ? 1 : 0, '\0');
      bytes_.back() = static_cast<char>(bytes_.back() | (value >> i & 1) << used_);
    }
  }

  void code(int value, int count) {
    for (int i = count - 1; i >= 0; --i) {
      bits(value >> i, 1);
    }
  }

  std::string bytes_;
  int used_ = 0;
};

inline std::string big_endian(std::uint32_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
          static_cast<char>(value)};
}

/// A zlib stream. In a smooth field a run of pixels repeats its left neighbour or the row above, so only those are
/// tried.
inline std::string compress(std::string_view data, int stride) {
  const int size = static_cast<int>(data.size());
  DeflateBlock block;
  for (int at = 0; at < size;) {
    int best = 0;
    int best_distance = 0;
    for (const int distance : {1, stride, stride - 1, stride + 1}) {
      const int limit =
          distance > std::min(at, DeflateBlock::farthest) ? 0 : std::min(DeflateBlock::longest, size - at);
      int length = 0;
      while (length < limit && data[at + length] == data[at + length - distance]) {
        ++length;
      }
      best_distance = length > best ? distance : best_distance;
      best = std::max(best, length);
    }
    if (best >= DeflateBlock::shortest) {
      block.copy(best, best_distance);
      at += best;
    } else {
      block.symbol(static_cast<unsigned char>(data[at++]));
    }
  }
  std::uint32_t sum = 1;
  std::uint32_t sum_of_sums = 0;
  for (const char byte : data) {
    sum = (sum + static_cast<unsigned char>(byte)) % 65521;
    sum_of_sums = (sum_of_sums + sum) % 65521;
  }
  return "\x78\x01" + block.finish() + big_endian(sum_of_sums << 16 | sum);
}

inline std::string png_chunk(const std::string& type, const std::string& data) {
  std::uint32_t crc = ~0U;
  for (const char byte : type + data) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) {
      crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
    }
  }
  return big_endian(data.size()) + type + data + big_endian(~crc);
}

}  // namespace detail

/// The bytes of a PNG file.
inline std::string encode_png(const Image& image) {
  require(image.width > 0 && image.height > 0 && std::ssize(image.pixels) == std::int64_t{image.width} * image.height,
          "an image of {} by {} has {} pixels", image.width, image.height, image.pixels.size());
  require(std::ranges::max(image.pixels) < image.palette.size() && image.palette.size() <= 256,
          "a palette of {} colours does not fit the image", image.palette.size());
  std::string palette;
  for (const Rgb& color : image.palette) {
    palette.append(color.begin(), color.end());
  }
  std::string rows;
  for (auto row = image.pixels.begin(); row != image.pixels.end(); row += image.width) {
    rows += '\0';  // no filter
    rows.append(row, row + image.width);
  }
  const std::string eight_bit_palette{8, 3, 0, 0, 0};
  return "\x89PNG\r\n\x1A\n" +
         detail::png_chunk("IHDR",
                           detail::big_endian(image.width) + detail::big_endian(image.height) + eight_bit_palette) +
         detail::png_chunk("PLTE", palette) + detail::png_chunk("IDAT", detail::compress(rows, image.width + 1)) +
         detail::png_chunk("IEND", "");
}

}  // namespace coapt::io
