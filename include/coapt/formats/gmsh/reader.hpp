// Reads Gmsh's .msh files: versions 2, 4.0 and 4.1, ASCII and binary.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/formats/data/orientation.hpp"
#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/gmsh/input.hpp"
#include "coapt/formats/gmsh/views.hpp"
#include "coapt/formats/readers/limits.hpp"

namespace coapt::io::detail {

class GmshReader {
 public:
  GmshReader(std::string_view bytes, std::string_view source, Budget& budget)
      : in_(bytes, source), budget_(budget), nodes_(bytes.size() / 4), elements_(bytes.size() / 4) {
    data_.source = source;
  }

  MeshData read() && {
    for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
      in_.check(word != "$NOD", "version 1 of Gmsh's format is not read; save the mesh in version 4.1 or 2.2");
      if (!word.starts_with('$') || word.starts_with("$End")) {
        in_.unexpected(word, in_.version() == 0 ? "$MeshFormat, with which a Gmsh file starts" : "a section");
      }
      const std::string end = "$End" + std::string(word.substr(1));
      in_.line();
      if (!read_section(word.substr(1))) {
        in_.skip_section(end);
      }
      in_.expect(end);
    }
    in_.check(has_elements_, "the file ends without $Elements; it is truncated, or was saved before meshing");
    data_.point_arrays = std::move(node_views_).finish(data_);
    data_.cell_arrays = std::move(element_views_).finish(data_);
    data_.tags = std::move(tags_).finish();
    data_.tag_array = data_.tags.empty() ? "" : "gmsh:physical";
    if (std::ranges::any_of(geometrical_.values, [](double entity) { return entity != 0; })) {
      data_.cell_arrays.push_back(std::move(geometrical_));
    }
    if (!data_.tags.empty() && !groups_.empty() && groups_.rbegin()->first.first > data_.dim()) {
      data_.notify(
          "the model is of dimension {}, but its cells only of {}; Gmsh saves no cells outside physical groups",
          groups_.rbegin()->first.first, data_.dim());
    }
    return std::move(data_);
  }

 private:
  /// Whether the section is known.
  bool read_section(std::string_view name) {
    if (name == "MeshFormat") {
      data_.format = in_.read_format();
      return true;
    }
    const bool old = in_.version() == 20;
    in_.check(in_.version() > 0 || (name != "Nodes" && name != "Elements"), "$MeshFormat must come before ${}", name);
    if (name == "PhysicalNames") {
      read_names();
    } else if (in_.version() >= 40 && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (old && (name == "Nodes" || name == "ParametricNodes")) {
      read_node_list(name != "Nodes");
    } else if (name == "Nodes") {
      read_node_blocks();
    } else if (name == "Elements") {
      has_elements_ = true;
      old ? read_element_list() : read_element_blocks();
    } else if (name == "NodeData") {
      node_views_.read(in_, nodes_, data_.points.size(), budget_);
    } else if (name == "ElementData") {
      element_views_.read(in_, elements_, data_.cells.size(), budget_);
    } else {
      return false;
    }
    return true;
  }

  void read_names() {
    for (auto left = in_.spelled<std::uint64_t>("the number of names"); left > 0; --left) {
      int dim = TagCollector::any_dim;  // version 2.0 gives none
      int number = in_.spelled<int>("the dimension of a physical group");
      if (parse<int>(in_.peek())) {
        dim = std::exchange(number, in_.spelled<int>("the number of a physical group"));
      }
      tags_.name(dim, number, in_.name());
    }
  }

  void read_entities(bool partitioned) {
    if (partitioned) {
      in_.size("the number of partitions");
      in_.skip<int>(2 * in_.count("ghost entities", 2), "a ghost entity");
    }
    std::array<std::uint64_t, 4> counts{};
    std::ranges::generate(counts, [&] { return in_.count("entities", 5); });
    for (int dim = 0; dim < 4; ++dim) {
      for (std::uint64_t i = 0; i < counts[dim]; ++i) {
        std::vector<int>& groups = groups_[{dim, in_.next<int>("the number of an entity")}];
        int parent_dim = dim;
        if (partitioned) {
          parent_dim = in_.next<int>("the dimension of a parent entity");
          in_.next<int>("the number of a parent entity");
          in_.skip<int>(in_.count("partitions", 1), "a partition");
        }
        in_.skip<double>(dim == 0 && in_.version() == 41 ? 3 : 6, "a bound of an entity");
        groups.resize(in_.count("physical groups", 1));
        std::ranges::generate(groups, [&] { return in_.next<int>("the number of a physical group"); });
        if (parent_dim != dim) {
          groups.clear();  // a cut between partitions repeats the groups of what it cuts
        }
        in_.skip<int>(dim == 0 ? 0 : in_.count("bounding entities", 1), "a bounding entity");
      }
    }
  }

  void read_node_number(std::size_t place) {
    const std::uint64_t id = in_.identifier("the number of a node");
    in_.check(nodes_.add(id, static_cast<int>(place)), "node {} is given twice", id);
  }

  void read_node_list(bool parametric) {
    const std::uint64_t count = in_.count("nodes", 4);
    budget_.claim_points(count);
    for (std::uint64_t i = 0; i < count; ++i) {
      read_node_number(data_.points.size());
      data_.points.push_back(in_.point());
      if (parametric) {
        const int dim = in_.next<int>("the dimension of an entity");
        in_.next<int>("the number of an entity");
        in_.skip<double>(dim == 1 || dim == 2 ? dim : 0, "a parameter");
      }
    }
  }

  /// The number of blocks, and of the things in all of them.
  std::pair<std::uint64_t, std::uint64_t> read_block_counts(std::string_view things) {
    const std::uint64_t blocks = in_.count("blocks", 4);
    const std::uint64_t total = in_.count(things, 2);
    if (in_.version() == 41) {
      in_.size("the least number");
      in_.size("the greatest number");
    }
    return {blocks, total};
  }

  /// Its dimension and its number.
  std::pair<int, int> read_entity() {
    const int first = in_.next<int>("an entity");
    const int second = in_.next<int>("an entity");
    const auto entity = in_.version() == 41 ? std::pair{first, second} : std::pair{second, first};
    in_.check(entity.first >= 0 && entity.first <= 3, "an entity has the dimension {}", entity.first);
    return entity;
  }

  void read_node_blocks() {
    const auto [blocks, total] = read_block_counts("nodes");
    const std::size_t before = data_.points.size();
    for (std::uint64_t block = 0; block < blocks; ++block) {
      const int dim = read_entity().first;
      const int parameters = in_.next<int>("whether nodes are parametric") == 0 ? 0 : dim;
      const std::uint64_t count = in_.count("nodes", 4);
      budget_.claim_points(count);
      for (std::uint64_t i = 0; i < count && in_.version() == 41; ++i) {
        read_node_number(data_.points.size() + i);
      }
      for (std::uint64_t i = 0; i < count; ++i) {
        if (in_.version() == 40) {
          read_node_number(data_.points.size());
        }
        data_.points.push_back(in_.point());
        in_.skip<double>(parameters, "a parameter");
      }
    }
    in_.check(data_.points.size() - before == total, "{} nodes are declared, but the blocks hold {}", total,
              data_.points.size() - before);
  }

  void read_element(std::uint64_t id, GmshType type, int entity, std::span<const int> groups) {
    corners_.resize(type.nodes);
    for (int& corner : corners_) {
      const std::uint64_t node = in_.identifier("a node of an element");
      corner = nodes_.find(node);
      in_.check(corner >= 0, "element {} names node {}, which is not among the nodes", id, node);
    }
    // In version 4 a negative group has the element the other way round, as version 2 writes it.
    const auto turned = [&](int group) { return group < 0 && in_.version() >= 40 && facts(type.shape).dim % 3 != 0; };
    elements_.add(id, data_.cells.size());
    for (const bool backward : {false, true}) {
      if (groups.empty() ? !backward : std::ranges::count(groups, backward, turned) > 0) {
        add_element(type, entity, groups | std::views::filter([&](int group) { return turned(group) == backward; }));
        if (backward) {
          turn_over(data_.cells, data_.cells.size() - 1);
        }
      }
    }
  }

  template <std::ranges::input_range Groups>
  void add_element(GmshType type, int entity, Groups groups) {
    for (const int group : groups) {
      if (group != 0) {
        tags_.add(facts(type.shape).dim, std::abs(std::max(group, -INT32_MAX)), data_.cells.size());
      }
    }
    geometrical_.values.push_back(entity);
    data_.cells.add(type.shape, corners_);
  }

  void read_element_list() {
    std::uint64_t left = in_.count("elements", 2);
    budget_.claim_cells(left);
    while (left > 0) {
      // A binary file gives the type and the number of tags once for a run of elements.
      std::uint64_t id = in_.binary() ? 0 : in_.identifier("the number of an element");
      const GmshType type = in_.element_type();
      const std::uint32_t run = in_.binary() ? in_.next<std::uint32_t>("the length of a run of elements") : 1;
      const auto tag_count = in_.next<std::uint32_t>("the number of an element's tags");
      in_.check(run <= left, "a run has {} elements, but only {} more are declared", run, left);
      for (std::uint32_t i = 0; i < run; ++i, --left) {
        id = in_.binary() ? in_.identifier("the number of an element") : id;
        const int group = tag_count > 0 ? in_.next<int>("a physical group") : 0;
        const int entity = tag_count > 1 ? in_.next<int>("an entity") : 0;
        in_.skip<int>(std::max(tag_count, 2U) - 2, "a partition");
        read_element(id, type, entity, {&group, 1});
      }
    }
  }

  void read_element_blocks() {
    const auto [blocks, total] = read_block_counts("elements");
    std::uint64_t read = 0;
    for (std::uint64_t block = 0; block < blocks; ++block) {
      const auto entity = read_entity();
      const GmshType type = in_.element_type();
      const std::uint64_t count = in_.count("elements", 1 + type.nodes);
      const std::vector<int>& groups = groups_[entity];
      read += count;
      budget_.claim_cells(count);
      budget_.claim_numbers(static_cast<double>(count) * static_cast<double>(groups.size()), "its physical groups");
      for (std::uint64_t i = 0; i < count; ++i) {
        read_element(in_.identifier("the number of an element"), type, entity.second, groups);
      }
    }
    in_.check(read == total, "{} elements are declared, but the blocks hold {}", total, read);
  }

  GmshInput in_;
  Budget& budget_;
  MeshData data_;
  Identifiers nodes_;
  Identifiers elements_;
  TagCollector tags_;
  DataArray geometrical_{.name = "gmsh:geometrical"};
  std::map<std::pair<int, int>, std::vector<int>> groups_;  ///< the physical groups of each entity
  GmshViews node_views_{"node"};
  GmshViews element_views_{"element"};
  std::vector<int> corners_;
  bool has_elements_ = false;
};

}  // namespace coapt::io::detail
