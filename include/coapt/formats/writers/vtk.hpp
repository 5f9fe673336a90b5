// Writes a mesh in VTK's formats: compressed .vtu and .vtp, and binary legacy .vtk.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/vtk/piece.hpp"
#include "coapt/formats/writers/selection.hpp"
#include "coapt/io/vtu.hpp"

namespace coapt::io::detail {

/// Tags in the arrays that `take_own_tags` reads.
struct TagArrays {
  std::vector<DataArray> of_cells;
  std::vector<DataArray> fields;

  explicit TagArrays(const MeshData& data) {
    const NumberedTags tags(data, 0);
    for (std::size_t layer = 0; layer < tags.layers(); ++layer) {
      DataArray& array = of_cells.emplace_back();
      array.name = layer == 0 ? std::string(own_tag_array) : fmt::format("{}:{}", own_tag_array, layer + 1);
      for (int cell = 0; cell < data.cells.size(); ++cell) {
        array.values.push_back(layer < tags.of(cell).size() ? tags.of(cell)[layer] : -1);
      }
    }
    std::map<std::string, std::vector<double>> named;
    for (const auto& [name, number, dim] : tags.entries()) {
      if (!name.empty()) {
        named[name].insert(named[name].end(), {static_cast<double>(number), static_cast<double>(dim)});
      }
    }
    for (const auto& [name, values] : named) {
      fields.push_back({std::string(own_name_prefix) + name, 2, values});
    }
  }
};

struct VtkLists {
  std::vector<std::int32_t> connectivity;
  std::vector<std::int64_t> ends;
  std::vector<std::uint8_t> types;

  /// Of the cells whose dimensions run from `lowest` to `highest`.
  VtkLists(const Cells& cells, int lowest, int highest) {
    for (int cell = 0; cell < cells.size(); ++cell) {
      if (cells.dim(cell) >= lowest && cells.dim(cell) <= highest) {
        connectivity.insert(connectivity.end(), cells[cell].begin(), cells[cell].end());
        if (cells.shape(cell) == CellShape::wedge) {
          turn_wedge(std::span(connectivity).last(cells[cell].size()));
        }
        ends.push_back(std::ssize(connectivity));
        types.push_back(std::ranges::find(vtk_types, cells.shape(cell), &VtkType::shape)->code);
      }
    }
  }

  [[nodiscard]] std::string xml() const {
    return data_array("Int32", "connectivity", 1, connectivity) + data_array("Int64", "offsets", 1, ends);
  }
};

inline std::string xml_arrays(std::span<const DataArray> arrays, bool counted = false) {
  std::string xml;
  for (const DataArray& array : arrays) {
    const auto& [name, components, values] = array;
    const std::string tuples = counted ? fmt::format(R"( NumberOfTuples="{}")", values.size() / components) : "";
    xml += counted || holds_tags(array)
               ? data_array("Int32", name, components, std::vector<std::int32_t>(values.begin(), values.end()), tuples)
               : data_array("Float64", name, components, values);
  }
  return xml;
}

/// `counts` are attributes of the piece, and `cells` the elements that they count.
inline std::string vtk_xml(const MeshData& data, std::string_view type, std::string_view counts,
                           std::string_view cells) {
  const TagArrays tags(data);
  std::string xml = vtk_opening(type);
  xml += tags.fields.empty() ? "" : "<FieldData>\n" + xml_arrays(tags.fields, true) + "</FieldData>\n";
  xml += fmt::format("<Piece NumberOfPoints=\"{}\"{}>\n<Points>\n{}</Points>\n", data.points.size(), counts,
                     data_array("Float64", "points", 3, data.points));
  xml += cells;
  xml += "<PointData>\n" + xml_arrays(data.point_arrays) + "</PointData>\n";
  xml += "<CellData>\n" + xml_arrays(tags.of_cells) + xml_arrays(data.cell_arrays) + "</CellData>\n";
  xml += fmt::format("</Piece>\n</{}>\n</VTKFile>\n", type);
  return xml;
}

inline std::string encode_vtu(const MeshData& data) {
  const VtkLists lists(data.cells, 0, 3);
  return vtk_xml(data, "UnstructuredGrid", fmt::format(R"( NumberOfCells="{}")", data.cells.size()),
                 "<Cells>\n" + lists.xml() + data_array("UInt8", "types", 1, lists.types) + "</Cells>\n");
}

/// The cells must be in the order of their dimensions.
inline std::string encode_vtp(const MeshData& data) {
  std::string counts;
  std::string cells;
  for (int dim = 0; dim <= 2; ++dim) {
    const VtkLists lists(data.cells, dim, dim);
    counts += fmt::format(R"( NumberOf{}="{}")", poly_lists[dim].xml, lists.ends.size());
    cells += lists.ends.empty() ? "" : fmt::format("<{0}>\n{1}</{0}>\n", poly_lists[dim].xml, lists.xml());
  }
  return vtk_xml(data, "PolyData", counts, cells);
}

/// As one word that no reader takes for a keyword.
inline std::string to_percent_codes(std::string_view name) {
  const bool keyword = name == "NULL_ARRAY" || lower_case(name).starts_with("metadata");
  std::string word;
  for (const char c : name) {
    const bool plain = !keyword && c > ' ' && c <= '~' && c != '%' && c != '"';
    word += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return word;
}

inline void put_legacy_field(std::string& bytes, std::span<const DataArray> arrays) {
  bytes += arrays.empty() ? "" : fmt::format("FIELD FieldData {}\n", arrays.size());
  for (const DataArray& array : arrays) {
    bytes += to_percent_codes(array.name.empty() ? "unnamed" : array.name);
    const bool whole = holds_tags(array);
    bytes +=
        fmt::format(" {} {} {}\n", array.components, array.values.size() / array.components, whole ? "int" : "double");
    for (const double value : array.values) {
      whole ? put_bytes(bytes, static_cast<std::int32_t>(value), std::endian::big)
            : put_bytes(bytes, value, std::endian::big);
    }
    bytes += '\n';
  }
}

/// In version 4.2, which old and new programs both read.
inline std::string encode_legacy_vtk(const MeshData& data) {
  TagArrays tags(data);
  const VtkLists lists(data.cells, 0, 3);
  std::string bytes = "# vtk DataFile Version 4.2\nWritten by Coapt\nBINARY\nDATASET UNSTRUCTURED_GRID\n";
  const auto put = [&](std::int32_t value) { put_bytes(bytes, value, std::endian::big); };
  bytes += fmt::format("POINTS {} double\n", data.points.size());
  for (const Point& x : data.points) {
    std::ranges::for_each(x, [&](double value) { put_bytes(bytes, value, std::endian::big); });
  }
  bytes += fmt::format("\nCELLS {} {}\n", lists.ends.size(), lists.ends.size() + lists.connectivity.size());
  for (std::int64_t start = 0; const std::int64_t end : lists.ends) {
    put(static_cast<std::int32_t>(end - start));
    std::for_each(lists.connectivity.begin() + start, lists.connectivity.begin() + end, put);
    start = end;
  }
  bytes += fmt::format("\nCELL_TYPES {}\n", lists.types.size());
  std::ranges::for_each(lists.types, put);
  bytes += '\n';
  put_legacy_field(bytes, tags.fields);  // Gmsh cannot read a file that has them before the points
  bytes += data.point_arrays.empty() ? "" : fmt::format("POINT_DATA {}\n", data.points.size());
  put_legacy_field(bytes, data.point_arrays);
  tags.of_cells.insert(tags.of_cells.end(), data.cell_arrays.begin(), data.cell_arrays.end());
  bytes += tags.of_cells.empty() ? "" : fmt::format("CELL_DATA {}\n", data.cells.size());
  put_legacy_field(bytes, tags.of_cells);
  return bytes;
}

}  // namespace coapt::io::detail
