// The PNG encoder.
#include "coapt/io/png.hpp"

#include <doctest/doctest.h>
#include <png.h>

#include <string>
#include <vector>

using namespace coapt;

TEST_CASE("a small picture is a whole PNG file, and reads back with every colour in its place") {
  io::detail::Image image{.width = 40, .height = 3, .palette = {{0, 0, 0}, {255, 0, 0}, {0, 0, 255}}};
  for (int i = 0; i < 120; ++i) {
    image.pixels.push_back(i % 40 / 15);
  }
  const std::string png = io::detail::encode_png(image);
  CHECK(png.starts_with("\x89PNG\r\n\x1A\n"));
  CHECK(png.ends_with(std::string_view("\0\0\0\0IEND\xAE\x42\x60\x82", 12)));
  png_image back{};
  back.version = PNG_IMAGE_VERSION;
  REQUIRE(png_image_begin_read_from_memory(&back, png.data(), png.size()) != 0);
  REQUIRE((back.width == 40 && back.height == 3 && back.format == PNG_FORMAT_RGB_COLORMAP));
  back.format = PNG_FORMAT_RGB;
  std::vector<io::detail::Rgb> colours(120);
  REQUIRE(png_image_finish_read(&back, nullptr, colours.data(), 0, nullptr) != 0);
  for (int i = 0; i < 120; ++i) {
    CHECK(colours[i] == image.palette[image.pixels[i]]);
  }
}

TEST_CASE("a smooth picture is compressed") {
  io::detail::Image image{.width = 300, .height = 200, .palette = std::vector<io::detail::Rgb>(64)};
  for (int i = 0; i < 300 * 200; ++i) {
    image.pixels.push_back((i % 300 + i / 300) / 8);
  }
  CHECK(io::detail::encode_png(image).size() < image.pixels.size() / 20);
}

TEST_CASE("a picture must fit its size and its palette") {
  CHECK_THROWS_AS(io::detail::encode_png({.width = 2, .height = 1, .palette = {{}}, .pixels = {0}}), InputError);
  CHECK_THROWS_AS(io::detail::encode_png({.width = 1, .height = 1, .palette = {{}}, .pixels = {1}}), InputError);
}
