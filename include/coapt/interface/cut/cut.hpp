// The cells around a curve as pieces, with a copy of each node for every side from which it is seen.
#pragma once

#include <array>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "coapt/interface/cut/split.hpp"

namespace coapt::interfaces::detail {

/// A cell, or what lies on one side of the curve in it.
struct Piece {
  int cell = 0;
  std::array<int, 3> nodes{};   ///< those of the cell, or their ghosts
  std::vector<Vec<2>> outline;  ///< empty unless the curve meets the cell
};

/// A further copy of a node, for pieces that the curve parts from it. Ghosts are numbered on from the mesh's nodes.
struct Ghost {
  int node = 0;
  bool on_boundary = false;  ///< whether one of its pieces has a share of an edge of the boundary at that node
};

/// An edge that two pieces share some of.
struct Face {
  std::array<int, 2> pieces{};
  int side = 0;  ///< of the first one's cell
};

/// Pieces share a node if one can get from one to the other round it without crossing the curve. So the fields jump
/// across the curve, however often it cuts a cell, and the jump closes in the cell of a free tip.
class Cut {
 public:
  std::vector<Segment> segments;
  std::vector<Chord> chords;
  /// Those of the cells that the curve meets, then the other cells at their nodes. That is the zone. Last come the
  /// cells beyond its faces.
  std::vector<Piece> pieces;
  int zone = 0;  ///< how many pieces it has
  std::vector<Ghost> ghosts;
  std::vector<Face> faces;  ///< of the zone's pieces

  Cut(const Cutter& cutter, std::vector<Segment> curve) : segments(std::move(curve)) {
    const Mesh<Triangle>& mesh = cutter.mesh();
    Cells cells;
    for (auto& [cell, found] : cutter.chords(segments)) {
      Split split(mesh.map(cell).corners, segments, std::move(found));
      const int first = static_cast<int>(pieces.size());
      for (auto& outline : split.outlines) {
        pieces.push_back({cell, mesh.cells()[cell], std::move(outline)});
      }
      for (Chord chord : split.chords) {
        chord.pieces = {first + chord.pieces[0], first + chord.pieces[1]};
        chords.push_back(chord);
      }
      for (auto& side : cells[cell] = std::move(split.portions)) {
        std::ranges::for_each(side, [&](int& piece) { piece += first; });
      }
    }
    // NOLINTNEXTLINE(modernize-loop-convert): the pieces grow in the loop.
    for (std::size_t piece = 0, count = pieces.size(); piece < count; ++piece) {
      for (const int node : mesh.cells()[pieces[piece].cell]) {
        std::ranges::for_each(cutter.cells_around(node), [&](int cell) { portions(mesh, cell, cells); });
      }
    }
    zone = static_cast<int>(pieces.size());
    copy_nodes(cutter, cells, connect(cutter, cells));
  }

  [[nodiscard]] double length(const Chord& chord) const {
    const Segment& segment = segments[chord.segment];
    return (chord.span[1] - chord.span[0]) * (segment.to - segment.from).norm();
  }

 private:
  using Portions = std::array<std::vector<int>, 3>;
  using Cells = std::map<int, Portions>;
  using Groups = mesh::detail::Groups;  // of the corners, three to a piece, that share an unknown

  /// A cell that has no pieces yet becomes one.
  const Portions& portions(const Mesh<Triangle>& mesh, int cell, Cells& cells) {
    const auto [entry, fresh] = cells.try_emplace(cell);
    if (fresh) {
      entry->second.fill({static_cast<int>(pieces.size())});
      pieces.push_back({cell, mesh.cells()[cell], {}});
    }
    return entry->second;
  }

  /// Finds the faces, and joins the corners at their ends.
  Groups connect(const Cutter& cutter, Cells& cells) {
    Groups groups(3 * (pieces.size() + 3 * zone));  // each side in the zone may bring in a cell
    std::set<std::array<int, 2>> seen;
    for (int piece = 0; piece < zone; ++piece) {
      for (int side = 0; side < 3; ++side) {
        const auto other = cutter.across({pieces[piece].cell, side});
        const std::vector<int>& mine = cells[pieces[piece].cell][side];
        for (std::size_t k = 0; other && k < mine.size(); ++k) {
          const int neighbour = portions(cutter.mesh(), other->cell, cells)[other->side].rbegin()[k];
          if (mine[k] == piece && piece < neighbour && seen.insert({piece, neighbour}).second) {
            faces.push_back({{piece, neighbour}, side});
            groups.merge(3 * piece + side, 3 * neighbour + (other->side + 1) % 3);
            groups.merge(3 * piece + (side + 1) % 3, 3 * neighbour + other->side);
          }
        }
      }
    }
    return groups;
  }

  /// A group that reaches its node keeps it. Each other group gets a ghost.
  void copy_nodes(const Cutter& cutter, const Cells& cells, Groups groups) {
    const Mesh<Triangle>& mesh = cutter.mesh();
    std::map<int, int> numbers;
    std::set<int> on_boundary;
    for (const auto& [cell, sides] : cells) {
      for (int a = 0; a < 3; ++a) {
        numbers[groups.find(3 * sides[a].front() + a)] = mesh.cells()[cell][a];
        for (std::size_t k = 0; !cutter.across({cell, a}) && k < sides[a].size(); ++k) {
          on_boundary.insert({groups.find(3 * sides[a][k] + a), groups.find(3 * sides[a][k] + (a + 1) % 3)});
        }
      }
    }
    for (int corner = 0; corner < 3 * zone; ++corner) {
      int& node = pieces[corner / 3].nodes[corner % 3];
      const auto [entry, fresh] = numbers.try_emplace(groups.find(corner), mesh.node_count() + ghosts.size());
      if (fresh) {
        ghosts.push_back({node, on_boundary.contains(entry->first)});
      }
      node = entry->second;
    }
  }
};

}  // namespace coapt::interfaces::detail
