// Makes one mesh of several files.
#pragma once

#include <span>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io {

struct MergeOptions {
  bool weld = false;  ///< joins cells where their corners coincide, within a hundredth of the cells' size
};

namespace detail {

/// The pieces of one file repeat the points on their common borders. Cells are made to use the first copy.
MeshData join_pieces(std::span<const MeshData> pieces);

void weld(MeshData& data);

}  // namespace detail

/// The points and cells of the parts, one after another. Tags of one name, or without names and of one number, are
/// united. Arrays are kept if every part has them. A point that is welded to another stays in the list, unused.
MeshData merge(std::span<const MeshData> parts, MergeOptions options = {});

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/editing/merge.ipp"
#endif
