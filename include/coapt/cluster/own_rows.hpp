// A rank's rows of a flow's matrix, numbered for a solver that keeps only its share of each vector.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "coapt/cluster/ghosts.hpp"
#include "coapt/linalg/operator/operator.hpp"

namespace coapt::cluster::detail {

/// Refers to the values of the last matrix that it was given.
template <int B>
class OwnRows {
 public:
  OwnRows(const Channel& channel, const linalg::BlockMatrix<B>& matrix)
      : channel_(&channel), matrix_(&matrix), source_(matrix.shared_pattern()) {
    const std::vector<int>& owners = source_->partition->owners();
    const std::vector<int> firsts = channel.firsts(static_cast<int>(std::ranges::count(owners, channel.rank())));
    std::vector<int> next = firsts;
    std::vector<int> labels(owners.size());
    std::vector<int> wanted;
    for (int node = 0; node < matrix.nodes(); ++node) {
      labels[node] = next[owners[node]]++;
      if (!source_->row(node).empty()) {
        wanted.push_back(labels[node]);
      }
    }
    ghosts_ = Ghosts(channel, firsts, wanted);
    nodes_.resize(ghosts_.own() + ghosts_.count());
    for (int node = 0; node < matrix.nodes(); ++node) {
      if (!source_->row(node).empty()) {
        nodes_[ghosts_.place(labels[node])] = node;
      }
    }
    linalg::Pattern pattern;
    std::vector<std::pair<int, int>> entries;
    for (int row = 0; row < rows(); ++row) {
      for (int k = source_->starts[nodes_[row]]; k < source_->starts[nodes_[row] + 1]; ++k) {
        entries.emplace_back(ghosts_.place(labels[source_->columns[k]]), k);
      }
      std::ranges::sort(entries);
      for (const auto& [column, offset] : entries) {
        pattern.columns.push_back(column);
        offsets_.push_back(offset);
      }
      pattern.end_row();
      entries.clear();
    }
    pattern_ = std::make_shared<const linalg::Pattern>(std::move(pattern));
  }

  /// False if the matrix has another pattern.
  bool take(const linalg::BlockMatrix<B>& matrix) {
    matrix_ = &matrix;
    return source_ == matrix.shared_pattern();
  }

  [[nodiscard]] int rows() const { return ghosts_.own(); }
  [[nodiscard]] const Ghosts& ghosts() const { return ghosts_; }
  [[nodiscard]] const std::shared_ptr<const linalg::Pattern>& shared_pattern() const { return pattern_; }
  [[nodiscard]] const Mat<B>& operator[](int k) const { return (*matrix_)[offsets_[k]]; }
  /// The part of a whole vector at an own node or a ghost.
  [[nodiscard]] Vec<B> at(const Vector& whole, int place) const { return whole.segment<B>(B * nodes_[place]); }

  /// Of the flow's matrix on this rank, and of these tables.
  [[nodiscard]] std::size_t bytes() const {
    return source_->entries() * (sizeof(Mat<B>) + sizeof(int)) + source_->starts.size() * sizeof(int) +
           offsets_.size() * sizeof(int);
  }

  [[nodiscard]] Vector own_part(const Vector& whole) const {
    Vector part(B * rows());
    for (int row = 0; row < rows(); ++row) {
      part.segment<B>(B * row) = at(whole, row);
    }
    return part;
  }

  void put(const Vector& part, Vector& whole) const {
    for (int row = 0; row < rows(); ++row) {
      whole.segment<B>(B * nodes_[row]) = part.segment<B>(B * row);
    }
  }

  /// Prepares `multiply` for an operator's border, which every rank works out whole from the unknowns that it reaches.
  void take_border(const linalg::Operator<B>& op) {
    const std::vector<int>& owners = source_->partition->owners();
    reach_ = op.border_reach();
    std::ranges::sort(reach_, {}, [&](int unknown) { return std::pair(owners[unknown / B], unknown); });
    reach_.erase(std::unique(reach_.begin(), reach_.end()), reach_.end());
    reach_starts_.clear();
    for (int rank = 0; rank <= channel_->size(); ++rank) {
      const auto first = std::ranges::lower_bound(reach_, rank, {}, [&](int unknown) { return owners[unknown / B]; });
      reach_starts_.push_back(static_cast<int>(first - reach_.begin()));
    }
    reached_.clear();
    for (int k = reach_starts_[channel_->rank()]; k < reach_starts_[channel_->rank() + 1]; ++k) {
      const auto row = std::lower_bound(nodes_.begin(), nodes_.begin() + rows(), reach_[k] / B) - nodes_.begin();
      reached_.push_back(B * static_cast<int>(row) + reach_[k] % B);
    }
    if (!reach_.empty() && whole_.size() == 0) {
      whole_ = image_ = Vector::Zero(op.size());
    }
  }

  /// The own part of op x, from the own part of x.
  void multiply(const linalg::Operator<B>& op, const Vector& x, Vector& y) {
    values_.resize(nodes_.size());
    std::copy_n(x.data(), x.size(), values_.empty() ? nullptr : values_[0].data());
    ghosts_.update(values_);
    y.resize(x.size());
    const auto term = [blocks = &(*matrix_)[0], offsets = offsets_.data(), known = values_.data()](int k, int column) {
      return Vec<B>(blocks[offsets[k]].lazyProduct(known[column]));
    };
    pattern_->template sum_rows<Vec<B>>(term, [&](int row, const Vec<B>& sum) { y.segment<B>(B * row) = sum; });
    if (reach_.empty()) {
      return;
    }
    const Vector own = x(reached_);
    const std::vector<double> all = channel_->gather<double>({own.data(), own.data() + own.size()}, reach_starts_);
    whole_(reach_) = Vector::Map(all.data(), std::ssize(all));
    image_(reach_).setZero();
    op.add_border(whole_, image_);
    y(reached_) += image_(std::span(reach_).subspan(reach_starts_[channel_->rank()], reached_.size()));
  }

 private:
  const Channel* channel_;
  const linalg::BlockMatrix<B>* matrix_;
  std::shared_ptr<const linalg::Pattern> source_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  std::vector<int> offsets_;  // in the source, of each entry
  std::vector<int> nodes_;    // of the mesh, at each place
  Ghosts ghosts_;
  std::vector<int> reach_;  // by owner
  std::vector<int> reach_starts_;
  std::vector<int> reached_;  // the own ones of those, in the own part
  std::vector<Vec<B>> values_;
  Vector whole_;  // x, where the border reads it
  Vector image_;
};

}  // namespace coapt::cluster::detail
