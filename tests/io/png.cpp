// The PNG encoder.
#include "coapt/io/png.hpp"

#include <doctest/doctest.h>

#include <string>

#include "coapt/io/text.hpp"

using namespace coapt;

TEST_CASE("a small picture gives the bytes that other decoders read as that picture") {
  io::Image image{.width = 40, .height = 3, .palette = {{0, 0, 0}, {255, 0, 0}, {0, 0, 255}}};
  for (int i = 0; i < 120; ++i) {
    image.pixels.push_back(i % 40 / 15);
  }
  CHECK(io::detail::base64(io::encode_png(image)) ==
        "iVBORw0KGgoAAAANSUhEUgAAACgAAAADCAMAAADWS72qAAAACVBMVEUAAAD/AAAA"
        "AP9Kpa2BAAAAEklEQVR4AWNAA4yogAkOqK8QABXAAGqlqzGqAAAAAElFTkSuQmCC");
}

TEST_CASE("a smooth picture is compressed") {
  io::Image image{.width = 300, .height = 200, .palette = std::vector<io::Rgb>(64)};
  for (int i = 0; i < 300 * 200; ++i) {
    image.pixels.push_back((i % 300 + i / 300) / 8);
  }
  CHECK(io::encode_png(image).size() < image.pixels.size() / 20);
}

TEST_CASE("a picture must fit its size and its palette") {
  CHECK_THROWS_AS(io::encode_png({.width = 2, .height = 1, .palette = {{}}, .pixels = {0}}), InputError);
  CHECK_THROWS_AS(io::encode_png({.width = 1, .height = 1, .palette = {{}}, .pixels = {1}}), InputError);
}
