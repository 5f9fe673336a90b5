// The materials of an Abaqus model, as Coapt's laws.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/abaqus/deck.hpp"
#include "coapt/formats/abaqus/elements.hpp"

namespace coapt::io::detail::abaqus {

class Material {
 public:
  explicit Material(const Card& card) : card_(&card) {}

  /// Returns whether the card is one of a material's.
  bool take(const Card& card) {
    const bool law =
        card.keyword == "elastic" || card.keyword == "hyperelastic" || card.keyword == "anisotropichyperelastic";
    if (!law && card.keyword != "density" && card.keyword != "damping" && card.keyword != "transverseshear" &&
        card.keyword != "nocompression") {
      return false;
    }
    card.check(options_.emplace(law ? "law" : card.keyword, &card).second, "the material has such a keyword already");
    return true;
  }

  /// Of a section of that `size`.
  [[nodiscard]] AbaqusModel::Section section(Family family, double size, const AbaqusOptions& options) const {
    card_->check(options_.contains("law"), "the material has no elastic law");
    AbaqusModel::Section result{.size = size};
    if (const Card* density = find("density")) {
      density->allow({});
      density->check(density->data.size() == 1, "Coapt takes one density, and not a table of them");
      result.density = density->first().value(0);
    }
    if (const Card* damping = find("damping")) {
      damping->allow({"alpha", "beta"});
      damping->check(family == Family::shell, "Coapt takes damping only for shells");
      result.damping = {.mass = damping->amount("alpha", 0), .stiffness = damping->amount("beta", 0)};
    }
    if (family == Family::truss) {
      set_chord(result);
    } else {
      result.material = lamina(size, options);
    }
    try {
      std::visit([](const auto& law) { law.check(); }, result.material);
    } catch (const InputError& error) {
      find("law")->fail("{}", error.what());
    }
    return result;
  }

 private:
  [[nodiscard]] const Card* find(const std::string& key) const {
    return options_.contains(key) ? options_.at(key) : nullptr;
  }

  /// So many, eight to a line.
  [[nodiscard]] std::vector<double> constants(std::size_t count) const {
    const Card& law = *find("law");
    law.check(law.data.size() <= (count + 7) / 8, "Coapt takes one set of constants, and not a table of them");
    std::vector<double> values(count);
    for (std::size_t k = 0; k < count; ++k) {
      values[k] = k / 8 < law.data.size() ? law.data[k / 8].value(k % 8) : 0;
    }
    return values;
  }

  /// C10, C01 and D1, of a law that is linear in the invariants.
  [[nodiscard]] std::array<double, 3> polynomial() const {
    const Card& law = *find("law");
    law.check(law.keyword == "hyperelastic", "Coapt does not take this form of {}", law.name());
    law.allow({"neohooke", "mooney-rivlin", "polynomial", "reducedpolynomial", "n", "moduli"});
    law.check(law.amount("n", 1) == 1, "Coapt takes a polynomial law only with N=1");
    if (law.has("neohooke") || law.has("reducedpolynomial")) {
      return {constants(2)[0], 0, constants(2)[1]};
    }
    return {constants(3)[0], constants(3)[1], constants(3)[2]};
  }

  [[nodiscard]] std::vector<double> elastic() const {
    const Card& law = *find("law");
    law.allow({"type"});
    law.check(law.get("type", "isotropic").starts_with("iso"), "Coapt takes only isotropic elasticity");
    return constants(2);
  }

  /// Abaqus's energy of volume is (J - 1)^2 / D.
  [[nodiscard]] solid::Lamina lamina(double thickness, const AbaqusOptions& options) const {
    const Card& law = *find("law");
    law.check(find("nocompression") == nullptr, "Coapt takes *No Compression only for trusses");
    solid::Lamina result;
    double compliance = 0;
    if (law.keyword == "elastic") {
      result.tissue.law = solid::SaintVenantKirchhoff{elastic()[0], elastic()[1]};
    } else if (law.has("user")) {
      law.check(options.trivalve,
                "the law of a user's material is in a subroutine, which Coapt cannot see; if it is that of the Texas "
                "TriValve, say so with --user-material trivalve");
      law.check(law.keyword == "anisotropichyperelastic" && law.amount("properties", 0) == 4,
                "the Texas TriValve's material is anisotropic hyperelastic with 4 properties, and this is not");
      const std::vector<double> c = constants(4);
      result.tissue.law = solid::LeeSacks{.c0 = c[0], .c1 = c[2], .c2 = c[3]};
      compliance = law.get("type") == "compressible" ? c[1] : 0;
    } else {
      const auto [first, second, volume] = polynomial();
      result.tissue =
          second == 0 ? solid::Tissue{solid::NeoHookean{2 * first}} : solid::Tissue{solid::MooneyRivlin{first, second}};
      compliance = volume;
    }
    result.bulk = compliance != 0 ? 2 / compliance : HUGE_VAL;
    if (const Card* shear = find("transverseshear"); shear != nullptr && thickness > 0) {
      const Line& line = shear->first();
      line.check(line.value(1, line.value(0)) == line.value(0) && line.value(2) == 0,
                 "Coapt takes a transverse shear only if it is the same in every direction");
      result.transverse_shear = line.value(0) / thickness;
    }
    return result;
  }

  /// A chord keeps its volume. A bulk modulus of 100 shear moduli would soften it by a third of a per cent.
  void set_chord(AbaqusModel::Section& section) const {
    const Card& law = *find("law");
    if (law.keyword == "elastic") {
      section.material = solid::LinearChord{elastic()[0]};
      return;
    }
    solid::OgdenChord chord;
    double compliance = 0;
    if (law.keyword == "hyperelastic" && law.has("ogden")) {
      law.allow({"ogden", "n", "moduli"});
      const double count = law.amount("n", 1);
      law.check(is_int(count) && count >= 1 && count <= 6, "Ogden's law has from 1 to 6 terms");
      const std::vector<double> c = constants(3 * static_cast<std::size_t>(count));
      for (std::size_t k = 0; k < c.size() / 3; ++k) {
        chord.terms.push_back({c[2 * k], c[2 * k + 1]});
      }
      compliance = c[2 * chord.terms.size()];
    } else {
      const auto [first, second, volume] = polynomial();
      chord.terms = {{2 * first, 2}, {2 * second, -2}};
      compliance = volume;
    }
    double shear = 0;
    std::ranges::for_each(chord.terms, [&](const auto& term) { shear += term.mu; });
    law.check(100 * shear * compliance <= 2, "Coapt's chords keep their volume, and this material is far from that");
    section.material = chord;
  }

  const Card* card_;
  std::map<std::string, const Card*> options_;
};

}  // namespace coapt::io::detail::abaqus
