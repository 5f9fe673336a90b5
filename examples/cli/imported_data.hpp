// The materials and the functions of time of an imported model, in the words of a case file.
#pragma once

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "coapt/formats/abaqus.hpp"

namespace coapt::cli {

using Json = nlohmann::ordered_json;

inline Json json_of(const solid::SaintVenantKirchhoff& law) {
  return {{"model", "saint_venant_kirchhoff"}, {"young", law.young}, {"poisson", law.poisson}};
}
inline Json json_of(const solid::NeoHookean& law) { return {{"model", "neo_hookean"}, {"shear", law.shear}}; }
inline Json json_of(const solid::MooneyRivlin& law) {
  return {{"model", "mooney_rivlin"}, {"c1", law.c1}, {"c2", law.c2}};
}
inline Json json_of(const solid::LeeSacks& law) {
  return {{"model", "lee_sacks"}, {"c0", law.c0}, {"c1", law.c1}, {"c2", law.c2}};
}
inline Json json_of(const solid::LinearChord& law) {
  return {{"material", {{"model", "linear"}, {"young", law.young}}}};
}

inline Json json_of(const solid::OgdenChord& law) {
  Json terms = Json::array();
  std::ranges::for_each(law.terms,
                        [&](const auto& term) { terms.push_back({{"mu", term.mu}, {"alpha", term.alpha}}); });
  return {{"material", {{"model", "ogden"}, {"terms", terms}}}};
}

/// The key `material`, and those beside it.
inline Json json_of(const solid::Lamina& lamina) {
  const auto words = [](const auto& law) -> Json {
    if constexpr (requires { json_of(law); }) {
      return json_of(law);
    } else {
      throw InputError("a material with fibres cannot be imported");
    }
  };
  Json keys{{"material", std::visit(words, lamina.tissue.law)}};
  if (std::isfinite(lamina.bulk)) {
    keys["bulk"] = lamina.bulk;
  }
  if (lamina.transverse_shear) {
    keys["transverse_shear"] = *lamina.transverse_shear;
  }
  return keys;
}

/// Writes a sum of a model's courses as a formula, or as a table if that would be too long. It refers to the model.
class Data {
 public:
  explicit Data(const io::AbaqusModel& model) : model_(&model) {}

  /// The content of each, by the name of its file.
  [[nodiscard]] const std::map<std::string, std::string>& tables() const { return tables_; }

  Json operator()(const io::AbaqusModel::Sum& sum) {
    constexpr std::size_t longest = 4000;
    std::string formula;
    std::set<double> times{0, model_->end};
    for (const auto& [number, factor] : sum) {
      const io::Course& course = model_->courses[number];
      for (std::size_t k = 1; k < course.knots.size(); ++k) {
        const auto [from, to] =
            std::array{std::max(course.from, course.knots[k - 1][0]), std::min(course.to, course.knots[k][0])};
        if (from < to && course.knots[k][1] != course.knots[k - 1][1]) {
          formula += (formula.empty() ? "" : " + ") + piece(course, k, from, to, factor);
          for (int part = 0; part <= 16; ++part) {
            times.insert(std::lerp(from, to, part / 16.0));
          }
        }
      }
    }
    if (formula.size() <= longest) {
      return formula.empty() ? Json(0) : Json{{"expression", formula}};
    }
    const std::string name = fmt::format("amplitude_{}.csv", tables_.size() + 1);
    std::string& text = tables_[name] = "time,value\n";
    std::ranges::for_each(times, [&](double time) { text += fmt::format("{},{}\n", time, model_->value(sum, time)); });
    return {{"table", name}, {"periodic", false}};
  }

  Json operator()(const std::array<io::AbaqusModel::Sum, 3>& sums) {
    return Json::array({(*this)(sums[0]), (*this)(sums[1]), (*this)(sums[2])});
  }

 private:
  /// What the stretch of a course that ends at a knot adds between two times.
  static std::string piece(const io::Course& course, std::size_t knot, double from, double to, double factor) {
    const auto [start, first] = course.knots[knot - 1];
    const auto [end, last] = course.knots[knot];
    const std::string share = fmt::format("((min(max(t, {}), {}) - ({})) / {})", from, to, start, end - start);
    const double before = io::Course{{{start, 0}, {end, 1}}, course.smooth, start, end}(from);
    return fmt::format("({}) * ({}{})", factor * (last - first),
                       course.smooth ? fmt::format("{0}^3 * (10 - 15 * {0} + 6 * {0}^2)", share) : share,
                       before > 0 ? fmt::format(" - {}", before) : "");
  }

  const io::AbaqusModel* model_;
  std::map<std::string, std::string> tables_;
};

}  // namespace coapt::cli
