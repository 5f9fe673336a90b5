// The displacements and the loads of a case's structure, which may come from the arrays and the tags of its mesh.
#pragma once

#include <map>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "coapt/cases/meshes/cells.hpp"
#include "coapt/cases/solid/section.hpp"

namespace coapt::cases::detail {

/// A load times min(1, t / rise), unless that is zero.
template <class Value, int Dim>
Field<Value, Dim> risen(Field<Value, Dim> load, double rise) {
  return [load = std::move(load), rise](const Vec<Dim>& x, double time) -> Value {
    return (time < rise ? time / rise : 1) * load(x, time);
  };
}

/// Either a datum for each axis, or a sum of the file's point arrays, each times a datum. That can be asked only for
/// the file's points.
template <int Dim>
Field<Vec<Dim>, Dim> read_displacement(const Entry& entry, const io::MeshData& data) {
  if (!entry.is_group()) {
    return read_vector_field<Dim>(entry, dimensions::length);
  }
  std::vector<int> all(data.points.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::pair<Nodal<3>, Field<double, Dim>>> terms;
  for (const Entry& term : entry["arrays"].items()) {
    terms.emplace_back(read_point_array<3>(term["array"], data, all),
                       read_scalar_field<Dim>(term["times"], dimensions::length));
  }
  std::map<std::array<double, 3>, int> numbers;
  std::ranges::for_each(
      all, [&](int point) { numbers[coapt::detail::padded(Vec<Dim>(data.points[point].data()))] = point; });
  const auto shared =
      std::make_shared<const std::pair<decltype(terms), decltype(numbers)>>(std::move(terms), std::move(numbers));
  return [shared](const Vec<Dim>& x, double time) {
    const int point = shared->second.at(coapt::detail::padded(x));
    Vec<Dim> sum = Vec<Dim>::Zero();
    for (const auto& [values, factor] : shared->first) {
      sum += values.col(point).isZero(0) ? Vec<Dim>::Zero()
                                         : Vec<Dim>(factor(x, time) * values.col(point).template head<Dim>());
    }
    return sum;
  };
}

/// The sum of a solid's `pressures`, each on its own cells.
template <CellType Cell, int Dim>
Field<double, Dim> read_pressures(const Entry& group, const io::MeshData& data, const Mesh<Cell, Dim>& mesh,
                                  const std::vector<int>& sources) {
  std::vector<std::pair<std::function<bool(const Vec<Dim>&)>, Field<double, Dim>>> terms;
  for (const auto& [name, cells] : read_regions(group, data, mesh, sources)) {
    terms.emplace_back(io::detail::covering(mesh, cells),
                       read_scalar_field<Dim>(group[name]["value"], dimensions::pressure));
  }
  return [terms](const Vec<Dim>& x, double time) {
    double sum = 0;
    std::ranges::for_each(terms, [&](const auto& term) { sum += term.first(x) ? term.second(x, time) : 0; });
    return sum;
  };
}

}  // namespace coapt::cases::detail
