// Tags from the numbers that files give their cells, and the cells that a name or a number stands for.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

/// The cells of one dimension under each name, and under each number as text. A name that spells a number goes before
/// that number. The cells are in increasing order.
std::map<std::string, std::vector<int>> tagged_cells(const MeshData& data, int dim);

/// In Coapt's own VTK files, a cell array of this name has each cell's tag, or -1. A cell's second tag is in the
/// array "coapt:tag:2", and so on. A field array "coapt:name:NAME" has the number and the dimension of a named tag.
inline constexpr std::string_view own_tag_array = "coapt:tag";
inline constexpr std::string_view own_name_prefix = "coapt:name:";

/// Collects tags by dimension and number, since each dimension has numbers of its own.
class TagCollector {
 public:
  /// The dimension of a name that holds in all of them.
  static constexpr int any_dim = -1;

  void add(int dim, int number, int cell);

  void name(int dim, int number, std::string_view name) { names_[{dim, number}] = printable(name); }

  [[nodiscard]] std::vector<Tag> finish() &&;

 private:
  std::map<std::pair<int, int>, std::vector<int>> cells_;
  std::map<std::pair<int, int>, std::string> names_;
};

bool holds_tags(const DataArray& array);

/// Turns the arrays that Coapt's VTK writers add back into tags.
void take_own_tags(MeshData& data, const std::vector<DataArray>& fields);

/// Makes names that spell numbers the numbers of the tags with the same cells, or else numbers without a name.
void fold_numbers(std::vector<Tag>& tags);

/// A format that gives a cell one tag repeats it for each further one. This makes one cell of those. A side that is
/// repeated the other way round stays, since its direction has a meaning.
void unite_repeats(MeshData& data);

/// Empty if there is none.
std::string usual_tag_array(const MeshData& data);

/// Replaces the tags by one for each value of a cell array.
void tag_by_array(MeshData& data, const std::string& name);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/data/tags.ipp"
#endif
