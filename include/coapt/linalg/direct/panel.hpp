// The columns of one node in the factors L D transpose(L), laid out for the two triangular solves.
#pragma once

#include <algorithm>
#include <array>

#include "coapt/core/pages.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg::detail {

/// First comes the node's own block, with D on its diagonal. The rows below follow in tiles as high as a register,
/// filled up with zeros. So a solve reads one stream, and `part` must be finite for `width` entries beyond its rows.
template <int B>
struct Panel {
  static constexpr int width = 4;

  static constexpr int room(int rows) { return B * (B + (rows - B + width - 1) / width * width); }

  /// Gives the room that it took.
  template <class Columns>
  static int pack(const Columns& columns, double* panel) {
    const int rows = static_cast<int>(columns.rows());
    Mat<B>::Map(panel) = columns.template topLeftCorner<B, B>();
    panel += B * B;
    for (int first = B; first < rows; first += width) {
      for (int k = 0; k < B * width; ++k) {
        *panel++ = first + k % width < rows ? columns(first + k % width, k / width) : 0;
      }
    }
    return room(rows);
  }

  /// Takes the node's share off the rest of `part`, and gives the node's own values divided by D.
  static Vec<B> forward(const double* panel, int rows, double* part) {
    const auto own = Mat<B>::Map(panel);
    Vec<B> values = Vec<B>::Map(part);
    for (int j = 0; j < B; ++j) {
      for (int i = j + 1; i < B; ++i) {
        values[i] -= own(i, j) * values[j];
      }
    }
    for_each_tile<1>(panel, rows,
                     [&](const auto& tile, int first) { Vec<width>::Map(part + first) -= tile.lazyProduct(values); });
    return values.cwiseQuotient(own.diagonal());
  }

  /// The node's solution, from the rest of `part`.
  static Vec<B> backward(const double* panel, int rows, const double* part) {
    Tile sums = Tile::Zero();
    for_each_tile<-1>(panel, rows, [&](const auto& tile, int first) {
      for (int j = 0; j < B; ++j) {
        sums.col(j) += tile.col(j).cwiseProduct(Vec<width>::Map(part + first));
      }
    });
    const auto own = Mat<B>::Map(panel);
    Vec<B> values;
    for (int j = B - 1; j >= 0; --j) {
      values[j] = part[j] - sums.col(j).sum();
      for (int i = j + 1; i < B; ++i) {
        values[j] -= own(i, j) * values[i];
      }
    }
    return values;
  }

 private:
  using Tile = Eigen::Matrix<double, width, B>;

  template <int Direction, class Visit>
  COAPT_INLINE static void for_each_tile(const double* panel, int rows, const Visit& visit) {
    const int count = (rows - B + width - 1) / width;
    for (int k = 0; k < count; ++k) {
      const int tile = Direction > 0 ? k : count - 1 - k;
      const double* entries = panel + B * (B + width * tile);
      coapt::detail::fetch_ahead<Direction>(entries, B * width);
      visit(Tile::Map(entries), B + width * tile);
    }
  }
};

}  // namespace coapt::linalg::detail
