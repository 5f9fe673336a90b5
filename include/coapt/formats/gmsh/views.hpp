// Reads the $NodeData or the $ElementData of a Gmsh file as arrays.
#pragma once

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/gmsh/input.hpp"
#include "coapt/formats/readers/limits.hpp"

namespace coapt::io::detail {

/// Each partition and each time step of a view has a section of its own, under the same name.
class GmshViews {
 public:
  explicit GmshViews(std::string_view owner) : owner_(owner) {}

  /// One section, for `size` nodes or elements.
  void read(GmshInput& in, const Identifiers& identifiers, std::size_t size, Budget& budget) {
    const auto [name, step, components, count] = read_header(in);
    const auto [view, fresh] = views_.emplace(name, std::pair{arrays_.size(), step});
    DataArray& array = fresh ? arrays_.emplace_back(DataArray{name, components, {}}) : arrays_[view->second.first];
    in.check(array.components == components, "the view '{}' changes its number of components", name);
    if (view->second.second != step) {
      stepped_.insert(name);
    }
    budget.claim_numbers(static_cast<double>(size * components - array.values.size()), "its views");
    array.values.resize(size * components, std::numeric_limits<double>::quiet_NaN());
    for (int i = 0; i < count; ++i) {
      const std::uint64_t id = in.binary() ? in.next<std::uint32_t>("a number") : in.size("a number");
      const std::int64_t place = identifiers.find(id);
      in.check(place >= 0, "the view '{}' names {} {}, which does not exist", name, owner_, id);
      std::generate_n(array.values.begin() + place * components, components,
                      [&] { return in.next<double>("a value"); });
    }
  }

  std::vector<DataArray> finish(MeshData& data) && {
    for (const std::string& name : stepped_) {
      data.notify("of the time steps of '{}', the last in the file is kept", name);
    }
    return std::move(arrays_);
  }

 private:
  struct Header {
    std::string name = "unnamed";
    int step = 0;
    int components = 0;
    int count = 0;
  };

  static Header read_header(GmshInput& in) {
    Header header;
    const int names = in.spelled<int>("the number of names");
    in.need_room(names, "names", 1, 2);
    for (int i = 0; i < names; ++i) {
      const std::string name = in.name();
      header.name = i == 0 ? name : header.name;
    }
    for (int left = in.spelled<int>("the number of real tags"); left > 0; --left) {
      in.spelled<double>("a time");
    }
    const int integers = in.spelled<int>("the number of integer tags");
    in.check(integers >= 3, "a view needs its time step, its components and its size, but has {} tags", integers);
    header.step = in.spelled<int>("a time step");
    header.components = in.spelled<int>("the number of components");
    in.check(header.components > 0, "a view has {} components", header.components);
    header.count = in.spelled<int>("the number of values");
    for (int i = 3; i < integers; ++i) {
      in.spelled<int>("a partition");
    }
    in.line();
    in.need_room(header.count, "values", 1.0 + header.components);
    return header;
  }

  std::string_view owner_;
  std::vector<DataArray> arrays_;
  std::map<std::string, std::pair<std::size_t, int>> views_;  ///< the place of each array, and its first time step
  std::set<std::string> stepped_;
};

}  // namespace coapt::io::detail
