// The numbers of a Gmsh file, whose widths depend on its version.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "coapt/formats/gmsh/types.hpp"
#include "coapt/formats/readers/cursor.hpp"

namespace coapt::io::detail {

class GmshInput : public Cursor {
 public:
  using Cursor::Cursor;

  /// 0 until the format is read; then 20 for any 2.x, 40 or 41.
  [[nodiscard]] int version() const { return version_; }

  /// Reads $MeshFormat, and describes it.
  std::string read_format() {
    const auto number = spelled<double>("the version of the format");
    check((number >= 2 && number < 3) || number == 4 || number == 4.1,
          "version {} of Gmsh's format is not read; save the mesh in version 4.1 or 2.2", number);
    version_ = number < 3 ? 20 : static_cast<int>(std::lround(10 * number));
    const int kind = spelled<int>("0 for ASCII or 1 for binary");
    check(kind == 0 || kind == 1, "the file type is {}, but it must be 0 for ASCII or 1 for binary", kind);
    width_ = spelled<int>("the size of a number");
    if (kind == 1) {
      check(width_ == 8 || (width_ == 4 && version_ == 41), "numbers of {} bytes are not read; save the mesh as ASCII",
            width_);
      line();
      const std::string_view one = take(4, "the number that gives the byte order");
      use_binary(one[0] == 1 ? std::endian::little : std::endian::big);
      check(one == std::string_view("\1\0\0\0", 4) || one == std::string_view("\0\0\0\1", 4),
            "the number that gives the byte order is not 1; the file is damaged");
    }
    return fmt::format("Gmsh {}, {}", number, binary() ? "binary" : "ASCII");
  }

  /// How many things follow, each of at least so many numbers. Version 2 spells counts out in binary files too.
  std::uint64_t count(std::string_view things, double numbers) {
    const std::uint64_t result = version_ == 20 ? spelled<std::uint64_t>("a count") : size("a count");
    need_room(result, things, numbers);
    if (version_ == 20 && binary()) {
      line();
    }
    return result;
  }

  std::uint64_t size(std::string_view what) {
    return binary() && width_ == 4 ? next<std::uint32_t>(what) : next<std::uint64_t>(what);
  }

  /// Of a node or an element.
  std::uint64_t identifier(std::string_view what) {
    return binary() && version_ < 41 ? next<std::uint32_t>(what) : size(what);
  }

  GmshType element_type() {
    const int number = next<int>("an element type");
    check(number > 0 && number < std::ssize(gmsh_types) && gmsh_types[number].nodes > 0,
          "the element type {} is not one that Coapt reads", number);
    return gmsh_types[number];
  }

  template <Number T>
  void skip(std::uint64_t count, std::string_view what) {
    for (std::uint64_t i = 0; i < count; ++i) {
      next<T>(what);
    }
  }

  /// The rest of the line, without the quotation marks around it.
  std::string name() {
    std::string_view text = line();
    while (text.empty() && !rest().empty()) {
      text = line();
    }
    if (text.starts_with('"')) {
      check(text.rfind('"') > 0, "the name {} lacks its closing quotation mark", excerpt(text));
      text = text.substr(1, text.rfind('"') - 1);
    }
    return Cursor::text(text);
  }

  void skip_section(const std::string& end) {
    const std::size_t found = rest().find(end);
    check(found != std::string_view::npos, "this section has no {}; the file is truncated", excerpt(end));
    take(found, end);
  }

 private:
  int version_ = 0;
  int width_ = 8;
};

}  // namespace coapt::io::detail
