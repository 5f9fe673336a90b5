// Reads VTK's XML files of unstructured grids (.vtu) and polygonal data (.vtp).
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/editing/merge.hpp"
#include "coapt/formats/vtk/binary.hpp"
#include "coapt/formats/vtk/piece.hpp"

namespace coapt::io::detail {

class VtkXmlReader {
 public:
  VtkXmlReader(std::string_view bytes, std::string_view source, Budget& budget)
      : text_(bytes), source_(source), budget_(budget) {}

  MeshData read() && {
    parse_document();
    const pugi::xml_node root = document_.document_element();
    check(root, std::string_view(root.name()) == "VTKFile", "expected <VTKFile>, but found {}", excerpt(root.name()));
    const std::string type = root.attribute("type").value();
    check(root, type == "UnstructuredGrid" || type == "PolyData",
          "VTK files of the type {} are not read; save it as one unstructured grid (.vtu) or as polygonal data (.vtp)",
          excerpt(type));
    read_layout(root);
    const pugi::xml_node set = root.child(type.c_str());
    std::vector<MeshData> pieces;
    for (const pugi::xml_node piece : set.children("Piece")) {
      pieces.push_back(read_piece(piece, type == "PolyData"));
    }
    check(root, !pieces.empty(), "there is no <Piece> within <{}>", type);
    MeshData data = pieces.size() == 1 ? std::move(pieces[0]) : join_pieces(pieces);
    std::vector<DataArray> fields;
    for (const pugi::xml_node field : set.child("FieldData").children("DataArray")) {
      if (const std::string_view name = field.attribute("Name").value(); name.starts_with(own_name_prefix)) {
        fields.push_back(
            {std::string(decode_text(name, source_)), 2, numbers(field, count(field, "NumberOfTuples"), 2)});
      }
    }
    take_own_tags(data, fields);
    data.format = "VTK XML " + type;
    return data;
  }

 private:
  [[nodiscard]] std::string_view before(std::ptrdiff_t offset) const {
    return text_.substr(0, std::max<std::ptrdiff_t>(offset, 0));
  }

  template <class... Args>
  void check(pugi::xml_node node, bool condition, fmt::format_string<Args...> message, Args&&... args) const {
    if (!condition) {
      throw InputError(fmt::format("{}, line {}: {}", source_, line_after(before(node.offset_debug())),
                                   fmt::format(message, std::forward<Args>(args)...)));
    }
  }

  /// Appended data need not be XML, so the parser gets the file without them.
  void parse_document() {
    const std::size_t opening = text_.find("<AppendedData");
    const std::size_t mark = text_.find('_', text_.find('>', opening));
    if (mark == std::string_view::npos) {
      markup_ = text_;
    } else {
      const std::size_t closing = text_.rfind("</AppendedData");
      require(closing != std::string_view::npos && closing > mark,
              "{} ends within its appended data, at byte {}; it is truncated", source_, text_.size());
      appended_ = text_.substr(mark + 1, closing - mark - 1);
      markup_.append(text_.substr(0, mark)).append(text_.substr(closing));
    }
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        markup_.data(), markup_.size(), pugi::parse_escapes | pugi::parse_cdata, pugi::encoding_utf8);
    if (!result) {
      throw InputError(fmt::format("{}, line {}: this is not well-formed XML ({}); the file may be truncated", source_,
                                   line_after(before(result.offset)), lower_case(result.description())));
    }
    int depth = 1;
    for (pugi::xml_node node = document_.first_child(); !node.empty();) {
      check(node, depth <= budget_.limits().xml_depth,
            "elements are nested deeper than the limit of {} (Limits::xml_depth); no VTK file needs that",
            budget_.limits().xml_depth);
      if (!node.first_child().empty()) {
        node = node.first_child();
        ++depth;
        continue;
      }
      for (; !node.empty() && node.next_sibling().empty(); --depth) {
        node = node.parent();
      }
      node = node.next_sibling();
    }
  }

  /// The place of an attribute's value among `choices`. The first is the default.
  std::size_t choice(pugi::xml_node node, const char* name, std::initializer_list<std::string_view> choices) const {
    const std::string_view value = node.attribute(name).value();
    const auto* found = value.empty() ? choices.begin() : std::ranges::find(choices, lower_case(value), lower_case);
    check(node, found != choices.end(), "the {} {} is not read; save the file with one of: {}", name, excerpt(value),
          fmt::join(choices.begin(), choices.end(), ", "));
    return found - choices.begin();
  }

  void read_layout(pugi::xml_node root) {
    layout_.order =
        choice(root, "byte_order", {"LittleEndian", "BigEndian"}) == 0 ? std::endian::little : std::endian::big;
    layout_.header_width = choice(root, "header_type", {"UInt32", "UInt64"}) == 0 ? 4 : 8;
    appended_base64_ = choice(root.child("AppendedData"), "encoding", {"base64", "raw"}) == 0;
  }

  /// Asked for by binary arrays alone, since VTK names its compressor in ASCII files too.
  [[nodiscard]] Compressor compressor() const {
    return static_cast<Compressor>(
        choice(document_.document_element(), "compressor", {"none", "vtkZLibDataCompressor", "vtkLZMADataCompressor"}));
  }

  [[nodiscard]] std::uint64_t count(pugi::xml_node node, const std::string& name, std::uint64_t otherwise = 0) const {
    const pugi::xml_attribute attribute = node.attribute(name.c_str());
    const std::string_view text = trim(attribute.value());
    const auto value = text.empty() ? otherwise : parse<std::uint64_t>(text);
    check(node, value.has_value(), "{} must be a whole number and not negative, but it is {}", name, excerpt(text));
    return *value;
  }

  /// They may stand between elements that describe the array, and those have no text of their own.
  [[nodiscard]] Numbers ascii_numbers(pugi::xml_node array) const {
    Numbers values;
    for (const pugi::xml_node text : array.children()) {
      Cursor in(text.value(), source_, before(text.offset_debug()));
      for (std::string_view word = in.word(); !word.empty(); word = in.word()) {
        const auto value = parse_real(word);
        if (!value) {
          in.unexpected(word, "a number");
        }
        values.push_back(*value);
      }
    }
    return values;
  }

  Numbers numbers(pugi::xml_node array, std::uint64_t tuples, std::uint64_t components = 1) {
    const std::string what = "the array " + excerpt(array.attribute("Name").as_string(array.parent().name()));
    const NumberType* type = find_number_type(array.attribute("type").value());
    check(array, type != nullptr, "{} has the type {}, which is not one of numbers", what,
          excerpt(array.attribute("type").value()));
    const double size = static_cast<double>(tuples) * static_cast<double>(components);
    const std::size_t format = choice(array, "format", {"ascii", "binary", "appended"});
    if (format == 0 || size == 0) {
      Numbers values = size == 0 ? Numbers{} : ascii_numbers(array);
      check(array, static_cast<double>(values.size()) == size,
            "{} has {} values, but the counts of its piece make {:.0f}", what, values.size(), size);
      return values;
    }
    budget_.claim_numbers(size, what);
    std::string_view stored = array.text().get();
    if (format == 2) {
      const std::uint64_t offset = count(array, "offset");
      check(array, offset < appended_.size(), "{} starts at {}, but the appended data end at {}; the file is truncated",
            what, offset, appended_.size());
      stored = appended_.substr(offset);
    }
    layout_.compressor = compressor();
    BinaryArray binary(stored, format == 1 || appended_base64_, layout_);
    std::string bytes;
    try {
      bytes = binary.read(tuples * components * type->width);
    } catch (const InputError& error) {
      check(array, false, "{} {}", what, error.what());
    }
    // Many arrays could name one offset, and each go through the whole file for a single number.
    budget_.claim_numbers(static_cast<double>(stored.size() - binary.unread()) / 8, what);
    return type->decode(bytes, layout_.order);
  }

  Numbers named_numbers(pugi::xml_node piece, const std::string& list, const char* name, std::uint64_t size) {
    const pugi::xml_node array = piece.child(list.c_str()).find_child([&](pugi::xml_node child) {
      return lower_case(child.attribute("Name").value()) == name;
    });
    check(piece, !array.empty(), "this piece has no array '{}' in <{}>", name, list);
    return numbers(array, size);
  }

  VtkCells read_cells(pugi::xml_node piece, const std::string& list) {
    const std::uint64_t size = count(piece, "NumberOf" + list);
    budget_.claim_cells(size);
    VtkCells cells;
    if (size > 0) {
      cells.ends = named_numbers(piece, list, "offsets", size);
      const double end = cells.ends.back();
      check(piece, end >= 0 && is_int(end), "the last offset in <{}> is {}; the file is damaged", list, end);
      cells.connectivity = named_numbers(piece, list, "connectivity", static_cast<std::uint64_t>(end));
      cells.types = list == "Cells" ? named_numbers(piece, list, "types", size) : Numbers{};
    }
    return cells;
  }

  void read_arrays(pugi::xml_node list, std::uint64_t size, MeshData& data, std::vector<DataArray>& arrays) {
    for (const pugi::xml_node array : list.children()) {
      if (!std::string_view(array.name()).ends_with("Array")) {
        continue;
      }
      const std::string name = printable(decode_text(array.attribute("Name").as_string("unnamed"), source_));
      if (find_number_type(array.attribute("type").value()) == nullptr) {
        data.notify("the array '{}' is left out, since it does not hold numbers", name);
        continue;
      }
      const auto components = std::max<std::uint64_t>(count(array, "NumberOfComponents"), 1);
      check(array, components <= INT32_MAX, "the array '{}' has {} components", name, components);
      arrays.push_back({name, static_cast<int>(components), numbers(array, size, components)});
    }
  }

  MeshData read_piece(pugi::xml_node node, bool polygonal) {
    VtkPiece piece(source_, budget_);
    const std::uint64_t points = count(node, "NumberOfPoints");
    budget_.claim_points(points);
    if (points > 0) {
      const pugi::xml_node array = node.child("Points").child("DataArray");
      check(node, !array.empty(), "this piece has no array in <Points>");
      const std::uint64_t dim = count(array, "NumberOfComponents", 3);
      check(array, dim == 2 || dim == 3, "points have {} components, but they must have 3", dim);
      piece.set_points(numbers(array, points, dim), dim);
    }
    if (polygonal) {
      for (const PolyList& list : poly_lists) {
        VtkCells cells = read_cells(node, std::string(list.xml));
        cells.types.assign(cells.ends.size(), static_cast<int>(list.code));
        piece.add_cells(cells);
      }
    } else {
      piece.add_cells(read_cells(node, "Cells"));
    }
    for (const pugi::xml_node list : node.children("PointData")) {
      read_arrays(list, points, piece.data(), piece.data().point_arrays);
    }
    for (const pugi::xml_node list : node.children("CellData")) {
      read_arrays(list, piece.stored_cells(), piece.data(), piece.data().cell_arrays);
    }
    return std::move(piece).finish();
  }

  std::string_view text_;
  std::string_view source_;
  Budget& budget_;
  std::string markup_;  ///< the document lives in it
  pugi::xml_document document_;
  std::string_view appended_;
  bool appended_base64_ = true;
  BinaryLayout layout_;
};

}  // namespace coapt::io::detail
