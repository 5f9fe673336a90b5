// The forms that fluids, solids and continua have in common.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/keys/form.hpp"

namespace coapt::cases::detail::forms {

using driver::finite, driver::non_negative, driver::positive;

Form datum();

inline Form data() { return titled("data", list(datum(), 2, 3)); }

inline Form vector() { return titled("vector", list(number(), 2, 3)); }

inline Form tags() { return titled("tags", one_or_more(text())); }

inline Form files() { return titled("files", one_or_more(text())); }

inline Form mesh() {
  const Form options = group({
      {"file", files(), "A path from the case file, or a list of them."},
      {"scale", number(positive, 1), R"(The length of one unit of the file, such as "mm".)"},
      {"part", maybe(text()), "A tag: only its cells are taken."},
      {"tag_array", maybe(text()), "The cell array that holds the tags."},
      {"weld", maybe(flag()), "Whether to join cells where their points coincide; true by default for several files."},
      {"faces", maybe(either({files(), named(files())})),
       "Files of faces or edges: by tag, or with tags of their own."},
  });
  return titled("mesh", either({text(), options}));
}

/// Boundaries or regions by name, each of one of the types.
inline Form parts_of_mesh(const std::string& where, const std::vector<Key>& types) {
  return named(chosen_by(
      "type",
      {{"tag", maybe(tags()), R"(Of the mesh; by default this entry's name. "*" takes what the others leave.)"},
       {"where", maybe(text()), "A formula in x, y and z that holds at " + where + "."}},
      types));
}

inline Form boundaries(const std::vector<Key>& types) { return parts_of_mesh("every corner of a face", types); }

inline Form viscosity() {
  const Form thinning = group({
      {"model", choice({"carreau_yasuda"})},
      {"zero_shear", number(positive)},
      {"infinite_shear", number(positive)},
      {"time", number(positive)},
      {"power", number({.low = 0, .high = 1, .open_low = true})},
      {"transition", number(positive, 2)},
  });
  return titled("viscosity", either({number(positive), thinning}));
}

inline Form material() {
  const std::vector<Key> models{
      {"saint_venant_kirchhoff",
       group({{"young", number(positive)}, {"poisson", number({.low = -1, .high = 0.5, .open_low = true})}})},
      {"neo_hookean", group({{"shear", number(positive)}})},
      {"mooney_rivlin", group({{"c1", number(positive)}, {"c2", number(non_negative)}})},
      {"lee_sacks", group({{"c0", number(positive)},
                           {"c1", number(non_negative)},
                           {"c2", number(non_negative)},
                           {"c3", number(non_negative, 0)},
                           {"isotropic", number({.low = 0, .high = 1}, 1)}})},
      {"holzapfel_gasser_ogden", group({{"shear", number(positive)},
                                        {"k1", number(non_negative)},
                                        {"k2", number(positive)},
                                        {"dispersion", number({.low = 0, .high = 1.0 / 3}, 0)},
                                        {"angles", maybe(one_or_more(number({.low = -3.15, .high = 3.15}))),
                                         R"(Of the families from the fibres, in radians or as "30 deg".)"}})},
  };
  return titled("material", chosen_by("model", {}, models));
}

inline Form fixed() { return group({{"axes", text(), R"(The letters of those that it holds, such as "xz".)"}}); }

}  // namespace coapt::cases::detail::forms
