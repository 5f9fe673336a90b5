// Reads VTK's legacy .vtk files of unstructured grids and polygonal data, ASCII and binary, up to version 5.1.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/vtk/piece.hpp"

namespace coapt::io::detail {

/// A legacy file writes a space in a name as %20.
inline std::string from_percent_codes(std::string_view word) {
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i) {
    unsigned char code = 0;
    const char* digits = word.data() + i + 1;
    const bool coded =
        word[i] == '%' && i + 2 < word.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    name += coded ? static_cast<char>(code) : word[i];
    i += coded ? 2 : 0;
  }
  return name;
}

inline const NumberType* find_legacy_type(std::string_view name) {
  // An identifier takes 4 bytes in a file, whatever it takes in memory.
  static const std::map<std::string_view, std::string_view> names{
      {"char", "int8"},  {"signed_char", "int8"},      {"unsigned_char", "uint8"}, {"short", "int16"},
      {"int", "int32"},  {"unsigned_short", "uint16"}, {"unsigned_int", "uint32"}, {"vtkidtype", "int32"},
      {"long", "int64"}, {"unsigned_long", "uint64"},  {"float", "float32"},       {"double", "float64"}};
  if (name.starts_with("vtktype")) {
    return find_number_type(name.substr(std::string_view("vtktype").size()));
  }
  const auto found = names.find(name);
  return found == names.end() ? nullptr : find_number_type(found->second);
}

class VtkLegacyReader {
 public:
  VtkLegacyReader(std::string_view bytes, std::string_view source, Budget& budget)
      : in_(bytes, source), budget_(budget), piece_(source, budget) {}

  MeshData read() && {
    const bool polygonal = read_header();
    for (std::string word = keyword(); !word.empty(); word = keyword()) {
      read_section(word);
    }
    if (polygonal) {
      for (const PolyList& list : poly_lists) {
        VtkCells& cells = lists_[std::string(list.legacy)];
        cells.types.assign(cells.ends.size(), static_cast<int>(list.code));
        piece_.add_cells(cells);
      }
    } else {
      in_.check(lists_.contains("cells") && !lists_["cells"].types.empty(),
                "the file ends without CELLS and their CELL_TYPES; it is truncated");
      piece_.add_cells(lists_["cells"], true);
    }
    MeshData data = std::move(piece_).finish();
    take_own_tags(data, fields_);
    return data;
  }

 private:
  std::string keyword() { return lower_case(in_.word()); }
  std::uint64_t count() { return in_.spelled<std::uint32_t>("a count"); }

  /// Whether the data are polygonal.
  bool read_header() {
    in_.take(std::ranges::find_if_not(in_.rest(), is_blank) - in_.rest().begin(), "the first line");
    const std::string_view first = in_.line();
    constexpr std::string_view start = "# vtk datafile version";
    if (!lower_case(first).starts_with(start)) {
      in_.unexpected(first, "'# vtk DataFile Version', with which a legacy VTK file starts");
    }
    in_.line();  // the title
    const std::string form = keyword();
    if (form == "binary") {
      in_.use_binary(std::endian::big);
    } else if (form != "ascii") {
      in_.unexpected(form, "ASCII or BINARY");
    }
    piece_.data().format = fmt::format("legacy VTK {}, {}", printable(Cursor(first.substr(start.size()), "").word()),
                                       in_.binary() ? "binary" : "ASCII");
    in_.expect("DATASET");
    const std::string_view kind = in_.word();
    const bool polygonal = lower_case(kind) == "polydata";
    in_.check(polygonal || lower_case(kind) == "unstructured_grid",
              "data sets of the type {} are not read; save it as an UNSTRUCTURED_GRID or as POLYDATA", excerpt(kind));
    return polygonal;
  }

  void read_section(const std::string& word) {
    if (word == "points") {
      const std::uint64_t size = count();
      in_.need_room(size, "points", 3, 1);
      budget_.claim_points(size);
      piece_.set_points(numbers(keyword(), size, 3), 3);
    } else if (word == "cells" || std::ranges::find(poly_lists, word, &PolyList::legacy) != poly_lists.end()) {
      in_.check(!lists_.contains(word), "the file has a second list of {}", word);
      read_cells(lists_[word]);
    } else if (word == "cell_types") {
      in_.check(lists_.contains("cells"), "CELLS must come before CELL_TYPES");
      lists_["cells"].types = numbers("int", count());
    } else if (word == "point_data" || word == "cell_data") {
      arrays_ = word == "point_data" ? &piece_.data().point_arrays : &piece_.data().cell_arrays;
      tuples_ = count();
    } else if (word == "field") {
      read_field();
    } else {
      read_attribute(word);
    }
  }

  void read_cells(VtkCells& cells) {
    const std::uint64_t size = count();
    const std::uint64_t length = count();
    in_.need_room(size, "cells", 1);
    if (lower_case(in_.peek().substr(0, 8)) == "offsets") {
      budget_.claim_cells(std::max<std::uint64_t>(size, 1) - 1);
      in_.word();
      cells.ends = numbers(keyword(), size);
      in_.check(size == 0 || (cells.ends[0] == 0 && cells.ends.back() == static_cast<double>(length)),
                "the offsets must run from 0 to {}", length);
      cells.ends.erase(cells.ends.begin(), cells.ends.begin() + (size == 0 ? 0 : 1));
      in_.expect("CONNECTIVITY");
      cells.connectivity = numbers(keyword(), length);
      return;
    }
    // Before version 5 each cell starts with its size. The sizes are taken out in place.
    budget_.claim_cells(size);
    Numbers list = numbers("int", length);
    std::size_t at = 0;
    std::size_t kept = 0;
    for (std::uint64_t cell = 0; cell < size; ++cell) {
      in_.check(at < length && list[at] >= 0 && list[at] < static_cast<double>(length - at),
                "cell {} runs past the {} numbers that are declared for all cells", cell, length);
      for (auto left = static_cast<std::size_t>(list[at++]); left > 0; --left) {
        list[kept++] = list[at++];
      }
      cells.ends.push_back(static_cast<double>(kept));
    }
    in_.check(at == length, "{} numbers are declared for {} cells, but those take {}", length, size, at);
    list.resize(kept);
    cells.connectivity = std::move(list);
  }

  void read_field() {
    in_.word();
    for (std::uint64_t left = count(); left > 0; --left) {
      if (const std::string_view name = in_.word(); name != "NULL_ARRAY") {
        const std::uint64_t components = count();
        const std::uint64_t tuples = count();
        read_array(in_.text(from_percent_codes(name)), keyword(), tuples, components);
      }
    }
  }

  void read_attribute(const std::string& word) {
    static const std::map<std::string_view, int> sizes{{"vectors", 3},   {"normals", 3},    {"tensors", 9},
                                                       {"tensors6", 6},  {"global_ids", 1}, {"pedigree_ids", 1},
                                                       {"edge_flags", 1}};
    const bool known = sizes.contains(word) || word == "scalars" || word == "color_scalars" || word == "lookup_table" ||
                       word == "texture_coordinates";
    if (!known || arrays_ == &fields_) {
      in_.unexpected(word,
                     arrays_ == &fields_ ? "a keyword such as POINTS or POINT_DATA" : "a keyword such as SCALARS");
    }
    const std::string name = in_.text(from_percent_codes(in_.word()));
    const std::string colour = in_.binary() ? "unsigned_char" : "float";
    if (word == "scalars") {
      const std::string type = keyword();
      const std::uint64_t components = lower_case(in_.peek()) == "lookup_table" ? 1 : count();
      in_.expect("LOOKUP_TABLE");
      in_.word();
      read_array(name, type, tuples_, components);
    } else if (word == "color_scalars") {
      read_array(name, colour, tuples_, count());
    } else if (word == "lookup_table") {
      numbers(colour, count(), 4);
    } else {
      const std::uint64_t components = word == "texture_coordinates" ? count() : sizes.at(word);
      read_array(name, keyword(), tuples_, components);
    }
  }

  void read_array(const std::string& name, const std::string& type, std::uint64_t tuples, std::uint64_t components) {
    in_.check(components > 0 && components <= INT32_MAX, "the array '{}' has {} components", name, components);

    if (type == "string" || type == "utf8_string" || type == "variant" || type == "bit") {
      type == "bit" ? skip_bits(tuples * components) : skip_strings(tuples * components, type == "variant");
      skip_metadata(components);
      if (arrays_ != &fields_) {
        piece_.data().notify("the array '{}' is left out, since it does not hold numbers", name);
      }
    } else if (arrays_ != &fields_ && tuples != tuples_) {
      numbers(type, tuples, components);
      piece_.data().notify("the array '{}' is left out, since it has {} entries and not {}", name, tuples, tuples_);
    } else {
      arrays_->push_back({name, static_cast<int>(components), numbers(type, tuples, components)});
    }
  }

  Numbers numbers(const std::string& type_name, std::uint64_t tuples, std::uint64_t components = 1) {
    const NumberType* type = find_legacy_type(type_name);
    if (type == nullptr) {
      in_.unexpected(type_name, "a type of number, such as float");
    }
    const std::uint64_t size = tuples * components;
    in_.need_room(size, "numbers", 1, static_cast<double>(type->width));
    Numbers values;
    if (in_.binary()) {
      in_.line();
      values = type->decode(in_.take(size * type->width, "numbers"), std::endian::big);
    } else {
      values.resize(size);
      std::ranges::generate(values, [&] { return in_.spelled<double>("a number"); });
    }
    skip_metadata(components);
    return values;
  }

  void skip_bits(std::uint64_t size) {
    in_.line();
    if (in_.binary()) {
      in_.take((size + 7) / 8, "bits");
    }
    for (std::uint64_t i = 0; i < size && !in_.binary(); ++i) {
      in_.spelled<int>("a bit");
    }
  }

  /// A binary string starts with its length, in 8, 4, 2 or 1 bytes as its first two bits say.
  void skip_strings(std::uint64_t size, bool always_lines) {
    in_.line();
    in_.check(size <= in_.rest().size(), "{} strings are declared, but the file cannot hold them; it is truncated",
              size);
    for (std::uint64_t i = 0; i < size; ++i) {
      if (always_lines || !in_.binary()) {
        in_.line();
        continue;
      }
      const auto first = in_.next<std::uint8_t>("the length of a string");
      std::uint64_t length = first & 0x3F;
      for (int left = (8 >> (first >> 6)) - 1; left > 0; --left) {
        length = length << 8 | in_.next<std::uint8_t>("the length of a string");
      }
      in_.take(length, "a string");
    }
  }

  /// It ends at an empty line, but a component without a name has one too.
  void skip_metadata(std::uint64_t components) {
    if (lower_case(in_.peek().substr(0, 9)) != "metadata") {
      return;
    }
    in_.word();
    in_.line();
    for (std::string_view line = in_.line(); !line.empty(); line = in_.line()) {
      for (std::uint64_t i = 0; line == "COMPONENT_NAMES" && i < components && !in_.rest().empty(); ++i) {
        in_.line();
      }
    }
  }

  Cursor in_;
  Budget& budget_;
  VtkPiece piece_;
  std::map<std::string, VtkCells> lists_;
  std::vector<DataArray> fields_;  ///< of the data set as a whole
  std::vector<DataArray>* arrays_ = &fields_;
  std::uint64_t tuples_ = 0;
};

}  // namespace coapt::io::detail
