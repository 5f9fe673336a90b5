// The materials of a shell, and where each one is.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "coapt/solid/shell/any_material.hpp"

namespace coapt::solid::detail {

template <int Dim>
class Materials {
 public:
  using Where = std::function<bool(const Vec<Dim>&)>;

  explicit Materials(AnyMaterial everywhere) {
    push([](const Vec<Dim>& /*x*/) { return true; }, std::move(everywhere));
  }

  /// Lies over the earlier ones.
  void push(Where where, AnyMaterial material) { entries_.emplace_back(std::move(where), std::move(material)); }

  [[nodiscard]] const AnyMaterial& operator[](int kind) const { return entries_[kind].second; }

  /// Of the cell with these nodes, by its centre.
  template <std::size_t N>
  [[nodiscard]] int kind(const std::vector<Vec<Dim>>& points, const std::array<int, N>& nodes) const {
    Vec<Dim> centre = Vec<Dim>::Zero();
    for (const int node : nodes) {
      centre += points[node] / N;
    }
    int found = size() - 1;
    while (!entries_[found].first(centre)) {
      --found;
    }
    return found;
  }

  [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }

 private:
  std::vector<std::pair<Where, AnyMaterial>> entries_;
};

}  // namespace coapt::solid::detail
