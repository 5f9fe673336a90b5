// Gives a formula's comparisons and conditions the meaning that people expect of them.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::cases::detail {

/// The parts between those of the `marks` that stand outside all brackets, with the marks between them.
inline std::vector<std::string_view> split_outside(std::string_view text,
                                                   std::initializer_list<std::string_view> marks) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
    const auto* mark =
        std::ranges::find_if(marks, [&](std::string_view one) { return text.substr(at).starts_with(one); });
    if (depth == 0 && at >= start && mark != marks.end()) {
      parts.insert(parts.end(), {text.substr(start, at - start), *mark});
      start = at + mark->size();
    }
  }
  parts.push_back(text.substr(start));
  return parts;
}

/// muparser takes `a < b < c` for `(a < b) < c`, and works out both sides of `&&` and `||`, although the first may be
/// there to keep the second from being no number. Both become choices by `? :`, which it takes one way only. The text
/// must be a valid formula.
// NOLINTNEXTLINE(misc-no-recursion): brackets nest, to a depth that is limited
inline std::string rewritten(std::string_view text, int depth = 0) {
  require(depth < 400, "a formula has too many brackets within each other");
  const auto inner = [&](std::string_view part) { return rewritten(part, depth + 1); };  // NOLINT(misc-no-recursion)
  std::string result;
  if (const auto parts = split_outside(text, {",", "?", ":"}); parts.size() > 1) {
    for (std::size_t k = 0; k < parts.size(); ++k) {
      result += k % 2 == 0 ? inner(parts[k]) : std::string(parts[k]);
    }
  } else if (const auto any = split_outside(text, {"||"}); any.size() > 1) {
    for (std::size_t k = 0; k < any.size(); k += 2) {
      result += fmt::format("({})?1:", inner(any[k]));
    }
    result = "(" + result + "0)";
  } else if (const auto all = split_outside(text, {"&&"}); all.size() > 1) {
    for (std::size_t k = 0; k < all.size(); k += 2) {
      result += fmt::format("({})==0?0:", inner(all[k]));
    }
    result = "(" + result + "1)";
  } else if (const auto chain = split_outside(text, {"<=", ">=", "==", "!=", "<", ">"}); chain.size() > 3) {
    for (std::size_t k = 1; k < chain.size(); k += 2) {
      require(chain[k][0] == chain[1][0] && chain[k][0] != '!' && chain[k][0] != '=',
              "it is not clear what the comparisons in '{}' mean; join them by && or ||", text);
      result += fmt::format("({}{}{})==0?0:", inner(chain[k - 1]), chain[k], inner(chain[k + 1]));
    }
    result = "(" + result + "1)";
  } else {
    for (std::size_t at = 0, open = 0, level = 0; at < text.size(); ++at) {
      if (text[at] == '(' && level++ == 0) {
        open = at;
      } else if (text[at] == ')' && --level == 0) {
        result += "(" + inner(text.substr(open + 1, at - open - 1)) + ")";
      } else if (level == 0) {
        result += text[at];
      }
    }
  }
  require(result.size() <= 100000, "a formula has too many comparisons within each other");
  return result;
}

}  // namespace coapt::cases::detail
