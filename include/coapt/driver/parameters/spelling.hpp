// Finds the valid word that a mistyped one was most likely meant to be.
#pragma once

#include <algorithm>
#include <cctype>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace coapt::driver::detail {

/// The fewest insertions, deletions and replacements that turn one word into the other, whatever their case.
inline int edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    int diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const int replace = diagonal + (lower(letter) == lower(b[j]) ? 0 : 1);
      diagonal = std::exchange(row[j + 1], std::min({replace, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row.back();
}

/// A dotted key is also near to its own last part, so that "viscosity" finds "fluid.viscosity".
inline std::string nearest(std::string_view word, const std::vector<std::string>& valid) {
  const auto last_part = [](std::string_view key) { return key.substr(key.rfind('.') + 1); };
  const auto distance = [&](std::string_view candidate) {
    const int whole = edit_distance(word, candidate);
    return std::pair(std::min(whole, 1 + 2 * edit_distance(last_part(word), last_part(candidate))), whole);
  };
  return valid.empty() ? "" : *std::ranges::min_element(valid, {}, distance);
}

}  // namespace coapt::driver::detail
