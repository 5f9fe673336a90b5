// Encodes a picture with a palette as PNG.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::io::detail {

using Rgb = std::array<std::uint8_t, 3>;

struct Image {
  int width = 0;
  int height = 0;
  std::vector<Rgb> palette;          ///< at most 256 colours
  std::vector<std::uint8_t> pixels;  ///< indices into the palette, row after row from the top
};

/// The bytes of a PNG file.
std::string encode_png(const Image& image);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/png.ipp"
#endif
