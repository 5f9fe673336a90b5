// The bodies of what png.hpp declares.
#pragma once

#include <png.h>

#include <algorithm>

#include "coapt/io/png.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::string encode_png(const Image& image) {
  require(image.width > 0 && image.height > 0 && std::ssize(image.pixels) == std::int64_t{image.width} * image.height,
          "an image of {} by {} has {} pixels", image.width, image.height, image.pixels.size());
  require(std::ranges::max(image.pixels) < image.palette.size() && image.palette.size() <= 256,
          "a palette of {} colours does not fit the image", image.palette.size());
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = image.width;
  png.height = image.height;
  png.format = PNG_FORMAT_RGB_COLORMAP;
  png.colormap_entries = image.palette.size();
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, image.pixels.data(), 0, image.palette.data()) == 0) {
    throw Error(fmt::format("cannot encode a picture: {}", std::data(png.message)));
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace coapt::io::detail
