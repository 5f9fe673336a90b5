// The nodes, the elements, the sets and the surfaces of an Abaqus model, with each instance in its place.
#pragma once

#include <Eigen/Geometry>
#include <map>
#include <numbers>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/formats/abaqus/deck.hpp"
#include "coapt/formats/abaqus/elements.hpp"

namespace coapt::io::detail::abaqus {

/// A card as one instance has it. The `scope` is that instance's name and a dot, or else empty.
struct Scoped {
  const Card* card;
  std::string scope;
};

/// Of points, or of cells.
struct Set {
  std::string name;  ///< as it was first written
  std::vector<int> members{};
};

struct Surface {
  std::string name;
  const Card* card = nullptr;
  std::vector<std::pair<int, int>> sides{};  ///< cells, each with the number of a face, or one of those below
  static constexpr int front = -1;
  static constexpr int back = -2;
  static constexpr int both = -3;
};

/// It refers to the deck. Names are folded, and have their scope before them.
class Assembly {
 public:
  MeshData mesh;                     ///< without tags
  std::vector<const Card*> origins;  ///< of each cell
  std::map<std::string, Set> node_sets;
  std::map<std::string, Set> element_sets;
  std::map<std::string, Surface> surfaces;
  std::vector<Scoped> rest;  ///< the other cards, in their order

  Assembly(const Deck& deck, const std::string& source, const Limits& limits) : budget_(limits, deck.bytes(), source) {
    mesh = {.source = source, .format = "Abaqus input"};
    std::map<std::string, Cards> parts;
    std::vector<Cards> instances;
    Cards outer;
    Cards* open = &outer;
    for (const Card& card : deck.cards()) {
      const bool starts = card.keyword == "part" || card.keyword == "instance";
      card.check(!starts || open == &outer, "{} comes before the end of the last part or instance", card.name());
      if (card.keyword == "part") {
        card.check(!parts.contains(card.get("name")), "there is a part of that name already");
        open = &parts[folded(card.need("name"))];
      } else if (card.keyword == "instance") {
        open = &instances.emplace_back(1, &card);
      } else if (card.keyword == "endpart" || card.keyword == "endinstance") {
        open = &outer;
      } else if (card.keyword != "assembly" && card.keyword != "endassembly") {
        open->push_back(&card);
      }
    }
    require(open == &outer, "{} ends within a part or an instance; it may have been cut short", source);
    require(parts.size() < 2 || !instances.empty(), "{} has several parts, and no instance places them", source);
    for (const Cards& own : instances) {
      const Card& card = *own[0];
      card.allow({"name", "part"});
      const auto part = parts.find(folded(card.need("part")));
      card.check(part != parts.end(), "there is no part {}", excerpt(card.need("part")));
      Cards all = part->second;
      all.insert(all.end(), own.begin() + 1, own.end());
      take(all, folded(card.need("name")) + ".", instances.size() > 1 ? std::string(card.need("name")) + "." : "",
           placing(card));
    }
    if (instances.empty() && !parts.empty()) {
      outer.insert(outer.begin(), parts.begin()->second.begin(), parts.begin()->second.end());
    }
    take(outer, "", "", Eigen::Isometry3d::Identity());
  }

  /// Those that a label or the name of a set stands for.
  [[nodiscard]] std::vector<int> nodes(const Line& line, std::string_view word, const std::string& scope) const {
    return members(line, word, scope, node_labels_, node_sets, "node");
  }
  [[nodiscard]] std::vector<int> elements(const Line& line, std::string_view word, const std::string& scope) const {
    return members(line, word, scope, element_labels_, element_sets, "element");
  }

  [[nodiscard]] const Surface& surface(const Line& line, std::string_view word) const {
    const auto found = surfaces.find(folded(word));
    line.check(found != surfaces.end(), "there is no surface of elements {}", excerpt(word));
    return found->second;
  }

  [[nodiscard]] Family family(int cell) const { return element_type(origins[cell]->get("type"))->family; }

 private:
  using Cards = std::vector<const Card*>;
  using Labels = std::map<std::pair<std::string, int>, int>;  // by scope and label

  /// The instance is shifted, and then turned about the line through two points.
  static Eigen::Isometry3d placing(const Card& card) {
    Eigen::Isometry3d result = Eigen::Isometry3d::Identity();
    for (const Line& line : card.data) {
      const auto point = [&](int k) { return Eigen::Vector3d(line.value(k), line.value(k + 1), line.value(k + 2)); };
      if (line.fields.size() <= 3) {
        result.pretranslate(point(0));
      } else {
        line.check(point(3) != point(0), "the two points of the instance's axis are the same");
        const Eigen::AngleAxisd turn(line.value(6) * std::numbers::pi / 180, (point(3) - point(0)).normalized());
        result.pretranslate(-point(0)).prerotate(turn).pretranslate(point(0));
      }
    }
    return result;
  }

  static std::vector<int> members(const Line& line, std::string_view word, std::string scope, const Labels& labels,
                                  const std::map<std::string, Set>& sets, std::string_view kind) {
    const std::string name = scope + folded(word);
    if (const auto set = sets.find(name); set != sets.end()) {
      return set->second.members;
    }
    scope = name.substr(0, name.rfind('.') + 1);
    const auto label = parse<int>(std::string_view(name).substr(scope.size()));
    const auto found = label ? labels.find({scope, *label}) : labels.end();
    line.check(found != labels.end(), "there is no {} and no set of them called {}", kind, excerpt(word));
    return {found->second};
  }

  /// Sets may name nodes and elements that come later.
  void take(const Cards& cards, const std::string& scope, const std::string& prefix, const Eigen::Isometry3d& place) {
    static const std::set<std::string_view> generators{"ngen",  "nfill",  "ncopy",  "nmap",
                                                       "elgen", "elcopy", "import", "parameter"};
    budget_.claim_numbers(8.0 * static_cast<double>(cards.size()), "its instances");
    for (const Card* card : cards) {
      card->check(!generators.contains(card->keyword) && (card->keyword != "system" || card->data.empty()),
                  "Coapt does not take {}; write the model with plain nodes and elements", card->name());
      if (card->keyword == "node") {
        take_nodes(*card, scope, prefix, place);
      }
    }
    for (const Card* card : cards) {
      if (card->keyword == "element") {
        take_elements(*card, scope, prefix);
      }
    }
    for (const Card* card : cards) {
      if (card->keyword == "nset" || card->keyword == "elset") {
        take_set(*card, scope, prefix);
      }
    }
    for (const Card* card : cards) {
      if (card->keyword == "surface" && card->get("type", "element") == "element" && !card->has("combine")) {
        take_surface(*card, scope, prefix);
      } else if (!std::set<std::string_view>{"node", "element", "nset", "elset", "system"}.contains(card->keyword)) {
        rest.push_back({card, scope});
      }
    }
  }

  void extend(const Card& card, const std::string& kind, const std::string& scope, const std::string& prefix,
              const std::vector<int>& more) {
    if (card.has(kind)) {
      const Set fresh{printable(prefix + std::string(card.need(kind)))};
      Set& set = (kind == "nset" ? node_sets : element_sets).try_emplace(scope + card.get(kind), fresh).first->second;
      budget_.claim_numbers(static_cast<double>(more.size()), "its sets");
      const auto middle = set.members.insert(set.members.end(), more.begin(), more.end());
      if (!std::is_sorted(middle - (middle > set.members.begin() ? 1 : 0), set.members.end(), std::less_equal{})) {
        coapt::detail::sort_unique(set.members);
      }
    }
  }

  void take_nodes(const Card& card, const std::string& scope, const std::string& prefix,
                  const Eigen::Isometry3d& place) {
    card.check(card.get("system", "r") == "r", "Coapt takes nodes only in rectangular coordinates");
    budget_.claim_points(card.data.size());
    budget_.claim_numbers(12.0 * static_cast<double>(card.data.size()), "its nodes");
    std::vector<int> added;
    for (const Line& line : card.data) {
      line.check(line.fields.size() > 1, "a node needs a label and its coordinates, with commas between them");
      added.push_back(static_cast<int>(mesh.points.size()));
      line.check(node_labels_.try_emplace({scope, line.value<int>(0)}, added.back()).second,
                 "there is a node {} already", line.value<int>(0));
      const Eigen::Vector3d x = place * Eigen::Vector3d(line.value(1), line.value(2), line.value(3));
      mesh.points.push_back({x[0], x[1], x[2]});
    }
    extend(card, "nset", scope, prefix, added);
  }

  /// An element's nodes may go on over several lines.
  void take_elements(const Card& card, const std::string& scope, const std::string& prefix) {
    const ElementType* type = element_type(folded(card.need("type")));
    card.check(type != nullptr, "Coapt does not know elements of the type {}", excerpt(card.need("type")));
    std::vector<int> added;
    std::vector<int> corners;
    for (auto line = card.data.begin(); line != card.data.end();) {
      const Line& start = *line;
      corners.clear();
      for (; line != card.data.end() && corners.size() < type->nodes; ++line) {
        for (std::size_t k = &*line == &start ? 1 : 0; k < line->fields.size(); ++k) {
          const auto found = node_labels_.find({scope, line->value<int>(k)});
          line->check(found != node_labels_.end(), "there is no node {}", line->value<int>(k));
          corners.push_back(found->second);
        }
      }
      start.check(corners.size() == type->nodes, "an element of this type has {} nodes", type->nodes);
      budget_.claim_cells(1);
      budget_.claim_numbers(10.0 + static_cast<double>(type->nodes), "its elements");
      added.push_back(mesh.cells.size());
      start.check(element_labels_.try_emplace({scope, start.value<int>(0)}, added.back()).second,
                  "there is an element {} already", start.value<int>(0));
      mesh.cells.add(type->shape, corners);
      origins.push_back(&card);
    }
    extend(card, "elset", scope, prefix, added);
  }

  /// The members of a line of a generated set.
  std::vector<int> generated(const Line& line, const std::string& scope, bool of_nodes) {
    const Labels& labels = of_nodes ? node_labels_ : element_labels_;
    const auto [first, last, step] = std::array{line.value<int>(0), line.value<int>(1), line.value<int>(2, 1)};
    line.check(first > 0 && last >= first && step > 0,
               "a generated set needs its first label, its last and a positive step");
    line.check((last - first) / step < (of_nodes ? budget_.limits().points : budget_.limits().cells),
               "the set has more members than the limit (Limits::{})", of_nodes ? "points" : "cells");
    std::vector<int> found;
    for (auto at = labels.lower_bound({scope, first}), end = labels.upper_bound({scope, last}); at != end; ++at) {
      if ((at->first.second - first) % step == 0) {
        found.push_back(at->second);
      } else {
        budget_.claim_numbers(1, "its sets");
      }
    }
    return found;
  }

  void take_set(const Card& card, const std::string& scope, const std::string& prefix) {
    const bool of_nodes = card.keyword == "nset";
    const std::string from = card.has("instance") ? card.get("instance") + "." : scope;
    std::vector<int> found;
    const auto add = [&](const auto& more) {
      budget_.claim_numbers(static_cast<double>(more.size()), "its sets");
      found.insert(found.end(), more.begin(), more.end());
    };
    if (of_nodes && card.has("elset")) {
      for (const int cell : elements(card, card.need("elset"), from)) {
        add(std::as_const(mesh.cells)[cell]);
      }
    }
    for (const Line& line : card.data) {
      if (card.has("generate")) {
        add(generated(line, from, of_nodes));
        continue;
      }
      for (const std::string_view word : line.fields) {
        if (!word.empty()) {
          add(of_nodes ? nodes(line, word, from) : elements(line, word, from));
        }
      }
    }
    static_cast<void>(card.need(card.keyword));
    extend(card, card.keyword, scope, prefix, found);
  }

  void take_surface(const Card& card, const std::string& scope, const std::string& prefix) {
    Surface& surface = surfaces[scope + folded(card.need("name"))];
    surface = {printable(prefix + std::string(card.need("name"))), &card};
    for (const Line& line : card.data) {
      const std::string side = folded(line.text(1));
      const int face = side.size() == 2 && (side[0] == 's' || side[0] == 'e') ? side[1] - '1' : -1;
      const std::vector<int> cells = line.text(0).empty() ? std::vector<int>{} : elements(line, line.text(0), scope);
      budget_.claim_numbers(8.0 * static_cast<double>(cells.size()), "its surfaces");
      for (const int cell : cells) {
        const bool whole = side == "spos" || side == "sneg" || side.empty();
        line.check(whole || (face >= 0 && face < std::ssize(faces_of(mesh.cells.shape(cell), mesh.cells[cell]))),
                   "the element has no face {}", excerpt(line.text(1)));
        surface.sides.emplace_back(cell, !whole           ? face
                                         : side.empty()   ? Surface::both
                                         : side == "spos" ? Surface::front
                                                          : Surface::back);
      }
    }
  }

  Budget budget_;
  Labels node_labels_;
  Labels element_labels_;
};

}  // namespace coapt::io::detail::abaqus
