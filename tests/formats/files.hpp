// One small mesh, built by hand in each format and encoding: two tetrahedra, and a face of the first with the tag 7.
#pragma once

#include <lzma.h>

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/formats/readers/cursor.hpp"
#include "coapt/io/compress.hpp"

namespace coapt::testing {

inline const std::vector<io::Point> pair_points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1.5, 1, 1}};
inline const std::vector<std::vector<int>> pair_cells{{0, 2, 1}, {0, 1, 2, 3}, {1, 2, 3, 4}};
inline constexpr std::array<int, 3> pair_tags{7, 7, 8};

enum class Form : std::uint8_t { text, little, big };

/// Numbers as text or as bytes, between words.
struct Composer {
  Form form = Form::text;
  std::string bytes;

  template <io::detail::Number T>
  Composer& put(const std::vector<T>& values) {
    for (const T value : values) {
      if (form == Form::text) {
        bytes += fmt::format("{} ", +value);
      } else {
        io::detail::put_bytes(bytes, value, form == Form::big ? std::endian::big : std::endian::little);
      }
    }
    bytes += form == Form::text ? "\n" : "";
    return *this;
  }

  Composer& ints(const std::vector<int>& values) { return put(values); }

  /// Of 4 or 8 bytes each.
  Composer& sized(int width, const std::vector<int>& values) {
    return width == 4 ? put(values) : put(std::vector<std::int64_t>(values.begin(), values.end()));
  }

  Composer& place(const io::Point& x, int width = 8) {
    return width == 4 ? put(std::vector<float>(x.begin(), x.end())) : put(std::vector<double>(x.begin(), x.end()));
  }

  Composer& words(std::string_view text) {
    bytes += text;
    return *this;
  }
};

inline std::vector<int> renamed(std::vector<int> nodes, const std::vector<int>& names) {
  for (int& node : nodes) {
    node = names[node];
  }
  return nodes;
}

inline const std::vector<int> gmsh_node_names{30, 2, 2000000000, 5, 11};

inline Composer gmsh_start(std::string_view version, Form form, int width) {
  Composer out{form, fmt::format("$MeshFormat\n{} {} {}\n", version, form == Form::text ? 0 : 1, width)};
  if (form != Form::text) {
    out.ints({1}).words("\n");
  }
  out.words("$EndMeshFormat\n$Comments\n$Nodes 12\n$EndComments\n");
  return out.words("$PhysicalNames\n2\n2 7 \"the inlet\"\n3 7 \"blood\"\n$EndPhysicalNames\n");
}

inline std::string gmsh2_file(Form form) {
  Composer out = gmsh_start("2.2", form, 8);
  out.words("$Nodes\n5\n");
  for (int node = 0; node < 5; ++node) {
    out.ints({gmsh_node_names[node]}).place(pair_points[node]);
  }
  out.words("\n$EndNodes\n$Elements\n3\n");
  for (int cell = 0; cell < 3; ++cell) {
    const int type = cell == 0 ? 2 : 4;
    out.ints(form == Form::text ? std::vector{10 * cell + 1, type, 4} : std::vector{type, 1, 4, 10 * cell + 1});
    out.ints({pair_tags[cell], cell + 1, 1, 3}).ints(renamed(pair_cells[cell], gmsh_node_names));
  }
  return out.words("\n$EndElements\n").bytes;
}

/// Partitioned, with a tagged cut between the partitions and with parametric nodes.
inline std::string gmsh41_file(Form form, int width) {
  Composer out = gmsh_start("4.1", form, width);
  const auto box = [&](int group) {
    out.place({}).place({1, 1, 1}).sized(width, {1}).ints({group}).sized(width, {1}).ints({-1});
  };
  out.words("$Entities\n").sized(width, {1, 0, 1, 0}).ints({1}).place({}).sized(width, {0}).ints({1});
  box(7);
  out.words("\n$EndEntities\n$PartitionedEntities\n").sized(width, {2, 1}).ints({9, 1}).sized(width, {0, 0, 0, 2});
  for (const int cell : {1, 2}) {
    out.ints({cell + 1, 3, 1}).sized(width, {1}).ints({cell});
    box(pair_tags[cell]);
  }
  out.words("\n$EndPartitionedEntities\n$Nodes\n").sized(width, {2, 5, 2, 2000000000});
  out.ints({2, 1, 1}).sized(width, {3}).sized(width, renamed({0, 1, 2}, gmsh_node_names));
  for (const int node : {0, 1, 2}) {
    out.place(pair_points[node]).put<double>({0.25, 0.5});
  }
  out.ints({3, 2, 0}).sized(width, {2}).sized(width, renamed({3, 4}, gmsh_node_names));
  out.place(pair_points[3]).place(pair_points[4]).words("\n$EndNodes\n$Elements\n").sized(width, {3, 3, 1, 3});
  for (int cell = 0; cell < 3; ++cell) {
    out.ints({cell == 0 ? 2 : 3, cell + 1, cell == 0 ? 2 : 4}).sized(width, {1, cell + 1});
    out.sized(width, renamed(pair_cells[cell], gmsh_node_names));
  }
  out.words("\n$EndElements\n$NodeData\n1\n\"thickness\"\n1\n0.0\n3\n0\n1\n1\n").ints({5}).put<double>({0.5});
  return out.words("\n$EndNodeData\n").bytes;
}

inline std::string gmsh40_file(Form form) {
  Composer out = gmsh_start("4", form, 8);
  out.words("$Entities\n").sized(8, {0, 0, 1, 2});
  for (int cell = 0; cell < 3; ++cell) {
    out.ints({cell + 1}).place({}).place({1, 1, 1}).sized(8, {1}).ints({pair_tags[cell]}).sized(8, {0});
  }
  out.words("\n$EndEntities\n$Nodes\n").sized(8, {1, 5}).ints({2, 3, 0}).sized(8, {5});
  for (int node = 0; node < 5; ++node) {
    out.ints({gmsh_node_names[node]}).place(pair_points[node]);
  }
  out.words("\n$EndNodes\n$Elements\n").sized(8, {3, 3});
  for (int cell = 0; cell < 3; ++cell) {
    out.ints({cell + 1, cell == 0 ? 2 : 3, cell == 0 ? 2 : 4}).sized(8, {1});
    out.ints({cell + 1}).ints(renamed(pair_cells[cell], gmsh_node_names));
  }
  return out.words("\n$EndElements\n").bytes;
}

inline std::string medit_file(Form form, int version) {
  const int width = version == 4 ? 8 : 4;
  const int offset = version >= 3 ? 8 : 4;
  Composer out{form, form == Form::text ? "# a comment\nMeshVersionFormatted " : ""};
  out.ints(form == Form::text ? std::vector{version} : std::vector{1, version});
  const auto section = [&](std::string_view word, int code, const Composer& content) {
    if (form == Form::text) {
      out.words(word).words("\n");
    } else {
      out.ints({code});
      out.sized(offset, {static_cast<int>(out.bytes.size() + offset + content.bytes.size())});
    }
    out.words(content.bytes);
  };
  section("Dimension", 3, Composer{form}.ints({3}));
  Composer points{form};
  points.sized(width, {5});
  for (const io::Point& x : pair_points) {
    points.place(x, version == 1 ? 4 : 8).sized(width, {0});
  }
  section("Vertices", 4, points);
  section("Corners", 13, Composer{form}.sized(width, {2, 1, 2}));
  section("Triangles", 6, Composer{form}.sized(width, {1, 1, 3, 2, 7}));
  section("Tetrahedra", 8, Composer{form}.sized(width, {2, 1, 2, 3, 4, 7, 2, 3, 4, 5, 8}));
  return form == Form::text ? out.words("End\n").bytes : out.ints({54}).bytes;
}

/// `form` is not little-endian.
inline std::string legacy_file(Form form, bool offsets) {
  Composer out{form, fmt::format("# vtk DataFile Version {}\n\n{}\nDATASET UNSTRUCTURED_GRID\n",
                                 offsets ? "5.1" : "3.0", form == Form::text ? "ASCII" : "BINARY")};
  out.words("FIELD FieldData 1\nTIME 1 1 double\n").put<double>({2}).words("\nPOINTS 5 float\n");
  for (const io::Point& x : pair_points) {
    out.place(x, 4);
  }
  out.words("\nMETADATA\nCOMPONENT_NAMES\nx\n\nz\nINFORMATION 0\n\n");
  if (offsets) {
    out.words("CELLS 4 11\nOFFSETS vtktypeint64\n").sized(8, {0, 3, 7, 11});
    out.words("\nCONNECTIVITY vtktypeint32\n").ints({0, 2, 1, 0, 1, 2, 3, 1, 2, 3, 4});
  } else {
    out.words("CELLS 3 14\n").ints({3, 0, 2, 1, 4, 0, 1, 2, 3, 4, 1, 2, 3, 4});
  }
  out.words("\nCELL_TYPES 3\n").ints({5, 10, 10}).words("\nPOINT_DATA 5\nFIELD f 1\nwall%20depth 1 5 short\n");
  out.put<std::int16_t>({10, 2, -3, 4, 5}).words("\nCELL_DATA 3\nSCALARS CellEntityIds int\nLOOKUP_TABLE default\n");
  return out.ints({7, 7, 8}).words("\n").bytes;
}

struct XmlStyle {
  std::string_view format = "ascii";  ///< or binary, base64 or raw, of which the last two are appended
  std::string_view compressor;        ///< ZLib or LZMA
  Form order = Form::little;
  int header = 4;
};

inline std::string squeezed(std::string_view bytes, std::string_view compressor) {
  if (compressor != "LZMA") {
    return io::detail::deflated(bytes);
  }
  std::string stream(lzma_stream_buffer_bound(bytes.size()), '\0');
  std::size_t size = 0;
  const lzma_ret status =
      lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr, reinterpret_cast<const std::uint8_t*>(bytes.data()),
                              bytes.size(), reinterpret_cast<std::uint8_t*>(stream.data()), &size, stream.size());
  return stream.substr(0, status == LZMA_OK ? size : 0);
}

class XmlComposer {
 public:
  explicit XmlComposer(XmlStyle style) : style_(style) {}

  template <io::detail::Number T>
  std::string array(std::string_view attributes, const std::vector<T>& values) {
    const std::string start = fmt::format("<DataArray {} format=", attributes);
    if (style_.format == "ascii") {
      return start + "\"ascii\">" + Composer{}.put(values).bytes + "</DataArray>\n";
    }
    const std::string stored = encoded(Composer{style_.order}.put(values).bytes);
    if (style_.format == "binary") {
      return start + "\"binary\">\n " + stored + "\n</DataArray>\n";
    }
    appended_ += stored;
    return start + fmt::format("\"appended\" offset=\"{}\"/>\n", appended_.size() - stored.size());
  }

  [[nodiscard]] std::string file(std::string_view type, std::string_view pieces) const {
    return fmt::format(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"{0}\" byte_order=\"{1}\" "
        "header_type=\"UInt{2}\"{3}>\n<{0}>\n{4}</{0}>\n{5}"
        "</VTKFile>\n",
        type, style_.order == Form::big ? "BigEndian" : "LittleEndian", 8 * style_.header,
        style_.compressor.empty() ? "" : fmt::format(" compressor=\"vtk{}DataCompressor\"", style_.compressor), pieces,
        appended_.empty()
            ? ""
            : fmt::format("<AppendedData encoding=\"{}\">\n_{}\n</AppendedData>\n", style_.format, appended_));
  }

 private:
  [[nodiscard]] std::string encoded(const std::string& bytes) const {
    constexpr int block = 24;
    const int size = static_cast<int>(bytes.size());
    std::vector<int> header{size};
    std::string body = bytes;
    if (!style_.compressor.empty()) {
      header = {(size + block - 1) / block, block, size % block};
      body.clear();
      for (int at = 0; at < size; at += block) {
        const std::string stream = squeezed(bytes.substr(at, block), style_.compressor);
        header.push_back(static_cast<int>(stream.size()));
        body += stream;
      }
    }
    const std::string head = Composer{style_.order}.sized(style_.header, header).bytes;
    if (style_.format == "raw") {
      return head + body;
    }
    const bool together = style_.compressor.empty() && style_.format == "binary";
    return together ? io::detail::base64(head + body) : io::detail::base64(head) + io::detail::base64(body);
  }

  XmlStyle style_;
  std::string appended_;
};

inline std::string vtu_file(XmlStyle style = {}) {
  XmlComposer out(style);
  std::vector<double> coordinates;
  for (const io::Point& x : pair_points) {
    coordinates.insert(coordinates.end(), x.begin(), x.end());
  }
  std::string xml = "<Piece NumberOfPoints=\"5\" NumberOfCells=\"3\">\n<Points>\n";
  xml += out.array(R"(type="Float64" NumberOfComponents="3")", coordinates) + "</Points>\n<Cells>\n";
  xml += out.array<std::uint16_t>(R"(type="UInt16" Name="connectivity")", {0, 2, 1, 0, 1, 2, 3, 1, 2, 3, 4});
  xml += out.array<std::int64_t>(R"(type="Int64" Name="offsets")", {3, 7, 11});
  xml += out.array<std::uint8_t>(R"(type="UInt8" Name="types")", {5, 10, 10}) + "</Cells>\n<CellData>\n";
  xml += out.array<float>(R"(type="Float32" Name="depth")", {0.5, 1, 2});
  xml += out.array<std::int8_t>(R"(type="Int8" Name="zone")", {-1, 3, 3});
  xml += out.array<std::uint32_t>(R"(type="UInt32" Name="CellEntityIds")", {7, 7, 8}) + "</CellData>\n</Piece>\n";
  return out.file("UnstructuredGrid", xml);
}

}  // namespace coapt::testing
