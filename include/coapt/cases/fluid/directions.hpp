// Which way the tables of a case's flow rates count.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/io/text.hpp"

namespace coapt::cases::detail {

/// The leaning of a flow rate's table, once that has been read, unless the case has said which way it counts: by the
/// key `positive`, or by a negative scale.
inline std::optional<double> undeclared_leaning(const Entry& boundary) {
  const auto& leanings = boundary.context().leanings;
  const auto found = leanings.find(boundary["value"].key());
  const auto* scale = boundary.context().keys->given(boundary["value.scale"].key());
  const bool turned = scale != nullptr && io::detail::trim(scale->text).starts_with('-');
  return found == leanings.end() || turned || boundary["positive"].given() ? std::nullopt
                                                                           : std::optional(found->second);
}

inline bool is_flow_file(const Entry& boundary) {
  return io::detail::lower_case(boundary["value.table"].text()).ends_with(".flow");
}

/// The factor that makes a flow rate's value one into the fluid. SimVascular counts along the outward normal, so the
/// .flow file of an inlet is negative.
inline double inward_sign(const Entry& boundary) {
  if (boundary["positive"].given()) {
    return boundary["positive"].text() == "inflow" ? 1 : -1;
  }
  if (undeclared_leaning(boundary).value_or(0) < 0 && is_flow_file(boundary)) {
    boundary.context().tables.push_back(boundary.key() + ": negative values enter, as in SimVascular");
    return -1;
  }
  return 1;
}

/// Refuses tables that may well count the other way than they were read.
inline void require_clear_directions(const Entry& fluid) {
  std::vector<Entry> given = fluid["boundaries"].members();
  std::erase_if(given,
                [](const Entry& one) { return one["type"].text() != "flow_rate" && one["type"].text() != "velocity"; });
  const auto drains = [](const Entry& one) { return undeclared_leaning(one).value_or(0) < -0.5 && !is_flow_file(one); };
  const bool moves = fluid["motion"].given();
  for (const Entry& boundary : given) {
    const char* remedy = R"(say what its positive values mean, by "positive": "inflow" or "outflow")";
    if (!moves && std::ranges::all_of(given, drains) &&
        io::detail::lower_case(boundary.name()).find("out") == std::string::npos) {
      boundary.refuse(
          fmt::format("its table is negative, so it would only draw fluid out, and no other boundary is given any "
                      "to let in; {}",
                      remedy));
    }
    if (undeclared_leaning(boundary).value_or(0) > 0 && is_flow_file(boundary) && (moves || given.size() > 1)) {
      boundary.refuse(fmt::format("its .flow file is positive, which SimVascular takes for an outflow; {}", remedy));
    }
  }
}

}  // namespace coapt::cases::detail
