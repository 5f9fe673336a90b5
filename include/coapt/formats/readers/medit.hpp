// Reads Medit's .mesh and .meshb files, versions 1 to 4.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/readers/cursor.hpp"
#include "coapt/formats/readers/limits.hpp"
#include "coapt/formats/readers/medit_ordering.hpp"

namespace coapt::io::detail {

struct MeditType {
  std::string_view keyword;
  int code;  ///< in a binary file
  CellShape shape;
  int nodes;
};

/// The usual keyword of a shape comes before its others.
inline constexpr auto medit_types = [] {
  using enum CellShape;
  return std::to_array<MeditType>({{"Edges", 5, line, 2},
                                   {"Triangles", 6, triangle, 3},
                                   {"Quadrilaterals", 7, quadrilateral, 4},
                                   {"Tetrahedra", 8, tetrahedron, 4},
                                   {"Prisms", 9, wedge, 6},
                                   {"Hexahedra", 10, hexahedron, 8},
                                   {"Pyramids", 49, pyramid, 5},
                                   {"Quadrangles", 7, quadrilateral, 4},
                                   {"Pentahedra", 9, wedge, 6},
                                   {"Hexaedra", 10, hexahedron, 8},
                                   {"EdgesP2", 25, line, 3},
                                   {"EdgesP3", 92, line, 4},
                                   {"EdgesP4", 93, line, 5},
                                   {"TrianglesP2", 24, triangle, 6},
                                   {"TrianglesP3", 90, triangle, 10},
                                   {"TrianglesP4", 91, triangle, 15},
                                   {"QuadrilateralsQ2", 27, quadrilateral, 9},
                                   {"QuadrilateralsQ3", 88, quadrilateral, 16},
                                   {"QuadrilateralsQ4", 89, quadrilateral, 25},
                                   {"TetrahedraP2", 30, tetrahedron, 10},
                                   {"TetrahedraP3", 96, tetrahedron, 20},
                                   {"TetrahedraP4", 97, tetrahedron, 35},
                                   {"HexahedraQ2", 33, hexahedron, 27},
                                   {"HexahedraQ3", 98, hexahedron, 64},
                                   {"HexahedraQ4", 99, hexahedron, 125},
                                   {"PrismsP2", 86, wedge, 18},
                                   {"PrismsP3", 102, wedge, 40},
                                   {"PrismsP4", 103, wedge, 75},
                                   {"PyramidsP2", 87, pyramid, 14},
                                   {"PyramidsP3", 100, pyramid, 30},
                                   {"PyramidsP4", 101, pyramid, 55}});
}();

inline constexpr int medit_dimension = 3;
inline constexpr int medit_vertices = 4;
inline constexpr int medit_end = 54;

class MeditReader {
 public:
  MeditReader(std::string_view bytes, std::string_view source, Budget& budget) : in_(bytes, source), budget_(budget) {
    data_.source = source;
  }

  MeshData read() && {
    const std::string_view start = in_.rest().substr(0, 4);
    if (start == std::string_view("\1\0\0\0", 4) || start == std::string_view("\0\0\0\1", 4)) {
      in_.use_binary(start[0] == 1 ? std::endian::little : std::endian::big);
      in_.take(4, "the byte order");
    } else {
      in_.use_comments('#');
      static_cast<void>(in_.text(in_.peek()));  // This names another encoding as the cause.
      in_.expect("MeshVersionFormatted");
    }
    version_ = in_.next<int>("the version of the format");
    in_.check(version_ >= (in_.binary() ? 1 : 0) && version_ <= 4,
              "version {} of Medit's format is not read; versions 1 to 4 are", version_);
    data_.format = fmt::format("Medit {}, {}", version_, in_.binary() ? "binary" : "ASCII");
    in_.binary() ? read_records() : read_keywords();
    apply_orderings();
    data_.tags = std::move(tags_).finish();
    data_.tag_array = "medit:ref";
    if (std::ranges::any_of(references_.values, [](double reference) { return reference != 0; })) {
      data_.point_arrays.push_back(std::move(references_));
    }
    return std::move(data_);
  }

 private:
  static bool is_keyword(std::string_view word) {
    return !word.empty() && (word[0] | 0x20) >= 'a' && (word[0] | 0x20) <= 'z' && !parse_real(word);
  }

  /// 0 for one that is not read.
  static int code_of(const std::string& keyword) {
    for (const MeditType& type : medit_types) {
      if (type.keyword.size() == keyword.size() && lower_case(type.keyword) == keyword) {
        return type.code;
      }
    }
    for (int code = medit_first_ordering; const MeditOrdering& ordering : medit_orderings) {
      if (lower_case(ordering.name) + "ordering" == keyword) {
        return code;
      }
      ++code;
    }
    return keyword == "dimension" ? medit_dimension : (keyword == "vertices" ? medit_vertices : 0);
  }

  void read_keywords() {
    const bool ends_with_line = in_.rest().ends_with('\n') || in_.rest().ends_with('\r');
    for (std::string_view word = in_.word(); lower_case(word) != "end"; word = in_.word()) {
      if (word.empty() && ends_with_line) {  // some programs write no End
        data_.notify("the file has no 'End'; make sure that it is complete");
        return;
      }
      if (!is_keyword(word)) {
        in_.unexpected(word, "a keyword or End");
      }
      if (!read_section(code_of(lower_case(word)))) {
        skip_to_keyword();
      }
    }
  }

  void skip_to_keyword() {
    for (std::string_view word = in_.peek(); !word.empty() && !is_keyword(word); word = in_.peek()) {
      if (in_.word().starts_with('"')) {
        in_.line();
      }
    }
  }

  /// Each record gives the offset of the next, which is how those that are not read are passed over.
  void read_records() {
    for (int code = in_.next<int>("a keyword"); code != medit_end; code = in_.next<int>("a keyword or End")) {
      const std::uint64_t next =
          version_ < 3 ? in_.next<std::uint32_t>("an offset") : in_.next<std::uint64_t>("an offset");
      if (!read_section(code)) {
        in_.check(next >= in_.offset(), "the next keyword is said to be at byte {}; the file is damaged", next);
        in_.take(next - in_.offset(), "the next keyword");
      }
    }
  }

  /// Whether the section is known.
  bool read_section(int code) {
    if (code == medit_dimension) {
      dim_ = in_.next<int>("the dimension");
      in_.check(dim_ == 2 || dim_ == 3, "the dimension is {}, but it must be 2 or 3", dim_);
    } else if (code == medit_vertices) {
      read_vertices();
    } else if (const auto type = std::ranges::find(medit_types, code, &MeditType::code); type != medit_types.end()) {
      read_cells(*type);
    } else if (code >= medit_first_ordering && code < medit_first_ordering + std::ssize(medit_orderings)) {
      read_ordering(medit_orderings[code - medit_first_ordering]);
    } else {
      return false;
    }
    return true;
  }

  std::int64_t integer(std::string_view what) {
    return in_.binary() && version_ < 4 ? in_.next<std::int32_t>(what) : in_.next<std::int64_t>(what);
  }

  int reference() {
    const std::int64_t value = integer("a reference");
    in_.check(std::in_range<int>(value), "the reference {} is too large", value);
    return static_cast<int>(value);
  }

  void read_vertices() {
    in_.check(dim_ > 0, "Dimension must come before Vertices");
    in_.check(data_.points.empty(), "the file has a second list of Vertices");
    const std::int64_t count = integer("the number of vertices");
    in_.need_room(count, "vertices", dim_ + 1);
    budget_.claim_points(count);
    for (std::int64_t i = 0; i < count; ++i) {
      data_.points.push_back(version_ == 1 ? in_.point<float>(dim_) : in_.point<double>(dim_));
      references_.values.push_back(reference());
    }
  }

  void read_cells(const MeditType& type) {
    const std::int64_t count = integer("a number of cells");
    in_.need_room(count, type.keyword, type.nodes + 1);
    budget_.claim_cells(count);
    // Cells may come before the vertices, and are then checked at the end.
    const std::int64_t last = data_.points.empty() ? INT32_MAX : std::ssize(data_.points);
    std::vector<int> nodes(type.nodes);
    Section& section = sections_.emplace_back(Section{&type, data_.cells.size(), static_cast<int>(count), {}});
    for (std::int64_t i = 0; i < count; ++i) {
      for (int& node : nodes) {
        const std::int64_t number = integer("a vertex of a cell");
        in_.check(number >= 1 && number <= last, "a cell names vertex {}, but they are numbered from 1 to {}", number,
                  data_.points.size());
        node = static_cast<int>(number - 1);
      }
      tags_.add(facts(type.shape).dim, reference(), data_.cells.size());
      data_.cells.add(type.shape, nodes);
      section.further.insert(section.further.end(), nodes.begin() + facts(type.shape).corners, nodes.end());
    }
  }

  void read_ordering(const MeditOrdering& ordering) {
    const auto corners = ordering.corners();
    const std::int64_t count = integer("the number of nodes in an ordering");
    const int nodes = std::ranges::find(medit_types, ordering.cells, &MeditType::code)->nodes;
    in_.check(count == nodes, "{}Ordering lists {} nodes, but such a cell has {}", ordering.name, count, nodes);
    std::vector<int>& places = orderings_[ordering.cells] = std::vector<int>(corners.size(), -1);
    std::vector<int> row(corners[0].size());
    for (int node = 0; node < nodes; ++node) {
      std::ranges::generate(row, [&] { return reference(); });
      if (const auto corner = std::ranges::find(corners, row); corner != corners.end()) {
        places[corner - corners.begin()] = node;
      }
    }
    in_.check(std::ranges::min(places) >= 0, "{}Ordering does not list every corner of the cell", ordering.name);
  }

  /// An ordering may come after its cells.
  void apply_orderings() {
    for (const auto& [type, first, count, further] : sections_) {
      const auto places = orderings_.find(type->code);
      const std::ptrdiff_t others = type->nodes - static_cast<int>(facts(type->shape).corners);
      for (int k = 0; places != orderings_.end() && k < count; ++k) {
        const auto corners = data_.cells[first + k];
        std::vector<int> nodes(corners.begin(), corners.end());
        std::copy_n(further.begin() + k * others, others, std::back_inserter(nodes));
        std::ranges::transform(places->second, corners.begin(), [&](int place) { return nodes[place]; });
      }
    }
  }

  /// The cells under one keyword.
  struct Section {
    const MeditType* type;
    int first;
    int count;
    std::vector<int> further;  ///< the nodes of each beyond as many as it has corners
  };

  Cursor in_;
  Budget& budget_;
  MeshData data_;
  TagCollector tags_;
  std::vector<Section> sections_;
  std::map<int, std::vector<int>> orderings_;  ///< by the code of the cells: the places of their corners
  DataArray references_{.name = "medit:ref"};
  int version_ = 0;
  int dim_ = 0;
};

}  // namespace coapt::io::detail
