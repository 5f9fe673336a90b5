// The bodies of what headers.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <sstream>

#include "coapt/driver/units/headers.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver {

namespace detail {

struct Spelling {
  std::string word;  ///< in lower case
  Quantity size;
  bool sure = false;  ///< whether a header could hardly mean anything else by it
};

inline std::vector<Spelling> list_spellings() {
  // A quantity, and the words for it. A star marks those that are sure, and one of over three letters may add an s.
  constexpr auto known = std::to_array<std::array<const char*, 2>>({
      {"m", "m metre* meter*"},
      {"cm", "cm centimetre* centimeter*"},
      {"mm", "mm millimetre* millimeter*"},
      {"um", "um \u00b5m \u03bcm micrometre* micrometer* micron*"},
      {"in", "inch* inches*"},
      {"12 in", "ft feet*"},
      {"s", "s sec secs second"},
      {"ms", "ms msec* millisec* millisecond*"},
      {"1e-6 s", "us \u00b5s \u03bcs usec* microsecond*"},
      {"min", "min mins minute*"},
      {"h", "h hr hrs hour*"},
      {"24 h", "day days"},
      {"kg", "kg"},
      {"g", "g"},
      {"L", "l lt ltr* litre* liter*"},
      {"0.1 L", "dl"},
      {"10 mL", "cl"},
      {"mL", "ml* cc millilitre* milliliter*"},
      {"uL", "ul \u00b5l* \u03bcl* microlitre* microliter*"},
      {"1e-3 uL", "nl"},
      {"L/min", "lpm* lm"},
      {"mL/min", "ccm* sccm*"},
      {"3.785411784 L/min", "gpm*"},
      {"N", "n newton*"},
      {"dyn", "dyne* dyn"},
      {"Pa", "pa pascal*"},
      {"100 Pa", "hpa* mbar* millibar*"},
      {"kPa", "kpa* k_pa* kilopascal* kilo_pascal*"},
      {"MPa", "megapascal* mega_pascal*"},
      {"Ba", "barye*"},
      {"bar", "bar bars"},
      {"101325 Pa", "atm"},
      {"6894.757293 Pa", "psi*"},
      {"mmHg", "mmhg* mm_hg* torr*"},
      {"cmH2O", "cmh2o* cm_h2o*"},
      {"0.1 cmH2O", "mmh2o* mm_h2o*"},
  });
  std::vector<Spelling> all;
  for (const auto& [quantity, words] : known) {
    std::istringstream stream(words);
    for (std::string word; stream >> word;) {
      const bool sure = word.ends_with('*');
      word.resize(word.size() - (sure ? 1 : 0));
      std::ranges::replace(word, '_', ' ');
      all.push_back({word, parse_quantity(quantity), sure});
      if (word.size() > 3) {
        all.push_back({word + 's', parse_quantity(quantity), sure});
      }
    }
  }
  return all;
}

/// Finds the stretches of a header that spell a unit of one dimension.
class UnitFinder {
 public:
  struct Match {
    std::size_t begin = 0;
    std::size_t end = 0;
    double value = 0;
  };

  UnitFinder(std::string_view header, Dimension wanted)
      : given_(plain_spelling(std::string(header.substr(0, 200)))),
        text_(io::detail::lower_case(given_)),
        wanted_(wanted) {
    std::ranges::replace(text_, '_', ' ');
    for (std::size_t begin = 0; begin < text_.size(); ++begin) {
      if (starts_word(begin) && (matches_.empty() || begin >= matches_.back().end)) {
        extend({.begin = begin, .end = begin, .value = 1}, {}, 0);
      }
    }
  }

  [[nodiscard]] StatedUnit stated() const {
    const std::string stray = stray_word();
    if (matches_.empty() || !stray.empty()) {
      return {.text = stray};
    }
    const Match& first = matches_.front();
    const bool clear = std::ranges::all_of(matches_, [&](const Match& other) {
      return std::abs(other.value / first.value - 1) < 1e-9 && stands_alone(other);
    });
    return clear ? StatedUnit{given_.substr(first.begin, first.end - first.begin), Quantity{first.value, wanted_}}
                 : StatedUnit{given_};
  }

  /// What comes before the first match, without the blanks at its end.
  [[nodiscard]] std::string_view before() const {
    return io::detail::trim(std::string_view(text_).substr(0, matches_.empty() ? 0 : matches_.front().begin));
  }

 private:
  [[nodiscard]] bool letter(std::size_t at) const {
    return at < text_.size() && (std::isalpha(static_cast<unsigned char>(text_[at])) != 0 || (text_[at] & 0x80) != 0);
  }

  [[nodiscard]] bool digit(std::size_t at) const { return at < text_.size() && text_[at] >= '0' && text_[at] <= '9'; }
  [[nodiscard]] bool upper(std::size_t at) const { return at < text_.size() && given_[at] >= 'A' && given_[at] <= 'Z'; }
  [[nodiscard]] bool has(std::size_t at, std::string_view word) const {
    return text_.compare(at, word.size(), word) == 0;
  }

  /// A word also starts at a capital, as in "flowLpm", or at the prefix before one, as in "QmL/s".
  [[nodiscard]] bool starts_word(std::size_t at) const {
    if (at == 0 || !(letter(at - 1) || digit(at - 1))) {
      return letter(at);
    }
    const bool prefixed = std::string_view("mukdch").find(given_[at]) != std::string_view::npos && upper(at + 1);
    const auto follows = [&](std::string_view word) { return at >= word.size() && has(at - word.size(), word); };
    return prefixed || (upper(at) && !upper(at - 1)) ||
           std::ranges::any_of(std::array{"flow", "rate", "time", "pressure"}, follows);
  }

  [[nodiscard]] bool ends_word(std::size_t at) const { return !letter(at) && !digit(at); }

  [[nodiscard]] std::size_t skip_blanks(std::size_t at) const {
    while (at < text_.size() && (text_[at] == ' ' || text_[at] == '(' || (text_[at] == '-' && !digit(at + 1)))) {
      ++at;
    }
    return at;
  }

  /// Tries each further factor after those of `so_far`.
  // NOLINTNEXTLINE(misc-no-recursion): a unit has three factors at most
  void extend(const Match& so_far, Dimension dimension, int factors) {
    std::size_t at = factors > 0 ? skip_blanks(so_far.end) : so_far.end;
    const bool glued = factors > 0 && at == so_far.end && !has(at, "/") && !has(at, "p");
    std::size_t divider = 0;
    for (const std::string_view word : {"p", "per", "/"}) {
      divider = factors > 0 && has(at, word) ? word.size() : divider;
    }
    at = skip_blanks(at + divider);
    int stated_power = 1;
    for (const auto& [word, power] : {std::pair<std::string_view, int>{"cubic", 3}, {"square", 2}}) {
      if (has(at, word)) {
        stated_power = power;
        at = skip_blanks(at + word.size());
      }
    }
    static const std::vector<Spelling> spellings = list_spellings();
    for (const Spelling& spelling : spellings) {
      // In "lpm" the m is a minute, and letters that only run together, as in "mlmin", can only add a time.
      const Quantity size = divider == 1 && has(at - 1, "pm") ? parse_unit("min") : spelling.size;
      if (!has(at, spelling.word) || (glued && (size.dimension != dimensions::duration || spelling.word == "ms"))) {
        continue;
      }
      std::size_t end = at + spelling.word.size();
      const int power = read_power(end, stated_power);
      for (const int sign : {1, -1}) {
        if (sign > 0 ? divider == 0 : factors > 0 && power > 0) {
          const Match next{so_far.begin, end, so_far.value * std::pow(size.value, sign * power)};
          take(next, dimension * size.dimension.to_the(sign * power), factors + 1);
        }
      }
    }
  }

  /// As in "m3", "m^3" and "s-1". It moves `at` past that.
  [[nodiscard]] int read_power(std::size_t& at, int otherwise) const {
    std::size_t place = at + (has(at, "^") ? 1 : 0);
    const int sign = has(place, "-") ? -1 : 1;
    place += sign < 0 ? 1 : 0;
    if (!digit(place) || digit(place + 1)) {
      return otherwise;
    }
    at = place + 1;
    return sign * (text_[place] - '0');
  }

  /// A longer match from the same place replaces a shorter one.
  // NOLINTNEXTLINE(misc-no-recursion)
  void take(const Match& match, Dimension dimension, int factors) {
    if (dimension == wanted_ && ends_word(match.end)) {
      std::erase_if(matches_, [&](const Match& other) { return other.begin == match.begin && other.end < match.end; });
      if (matches_.empty() || matches_.back().end <= match.end) {
        matches_.push_back(match);
      }
    }
    if (factors < 3) {
      extend(match, dimension, factors);
    }
  }

  /// Not in "mL/min/kg", in "(0.1 L/min)" or in "x1e-6 m3/s".
  [[nodiscard]] bool stands_alone(const Match& match) const {
    const std::string lead = text_.substr(0, match.begin);
    const std::size_t bracket = lead.find_last_of("()");
    const bool factor = bracket != std::string::npos && lead[bracket] == '(' &&
                        lead.find_first_of("0123456789", bracket) != std::string::npos;
    const auto holds = [&](const char* mark) { return lead.find(mark) != std::string::npos; };
    const std::size_t next = text_.find_first_not_of(" )", match.end);
    return !factor && std::ranges::none_of(std::array{"10^", "x10", "1e", "10-"}, holds) &&
           (next == std::string::npos || !(has(next, "/") || has(next, "per ")));
  }

  /// One outside the matches that is surely a unit, or a part of one. "mpa" may be milli or mega.
  [[nodiscard]] std::string stray_word() const {
    static const std::vector<Spelling> spellings = [] {
      std::vector<Spelling> all = list_spellings();
      for (const char* word : {"per", "gal", "gallons", "mpa", "m pa"}) {
        all.push_back({.word = word, .sure = true});
      }
      return all;
    }();
    for (std::size_t at = 0; at < text_.size(); ++at) {
      const auto covers = [&](const Match& match) { return match.begin <= at && at < match.end; };
      const auto here = [&](const Spelling& one) {
        return one.sure && has(at, one.word) && !letter(at + one.word.size());
      };
      if ((at == 0 || !letter(at - 1)) && std::ranges::none_of(matches_, covers) &&
          std::ranges::any_of(spellings, here)) {
        return given_.substr(at);
      }
    }
    return "";
  }

  std::string given_;
  std::string text_;  // in lower case, with blanks for underscores
  Dimension wanted_;
  std::vector<Match> matches_;
};

/// What stands in the outermost brackets at the end of a header, or nothing.
inline std::string_view last_brackets(std::string_view header) {
  int depth = 0;
  for (std::size_t k = header.size(); k > 0 && (header.ends_with(']') || header.ends_with(')')); --k) {
    depth += header[k - 1] == ']' || header[k - 1] == ')' ? 1 : 0;
    depth -= header[k - 1] == '[' || header[k - 1] == '(' ? 1 : 0;
    if (depth == 0) {
      return header.substr(k, header.size() - k - 1);
    }
  }
  return "";
}

COAPT_FUNC StatedUnit unit_in(std::string_view header, Dimension wanted) {
  const std::string bracketed(last_brackets(header));
  StatedUnit found = UnitFinder(header, wanted).stated();
  if (const auto exact = unit_or_none(bracketed)) {
    const auto rest = UnitFinder(header.substr(0, header.size() - bracketed.size() - 2), wanted).stated().unit;
    if (rest && exact->dimension != wanted) {  // as in "pressure_mmHg (min)"
      return found;
    }
    const bool contradicted = rest && std::abs(rest->value / exact->value - 1) > 1e-9;
    return contradicted ? StatedUnit{std::string(header)} : StatedUnit{bracketed, exact};
  }
  // The letter case tells a millipascal from a megapascal.
  for (std::size_t at = 0; at < header.size(); at = std::min(header.find_first_of("/ _", at), header.size()) + 1) {
    if (const auto exact = unit_or_none(header.substr(at));
        !found.unit && exact && exact->dimension == wanted && found.text == header.substr(at)) {
      return {found.text, exact};
    }
  }
  return found.text.empty() ? StatedUnit{bracketed} : found;
}

COAPT_FUNC StatedUnit unit_in_title(std::string_view line, Dimension wanted) {
  const UnitFinder finder(line, wanted);
  const std::string_view before = finder.before();
  const bool counted = !before.empty() && std::isdigit(static_cast<unsigned char>(before.back())) != 0;
  const StatedUnit found = finder.stated();
  // Short words for times, such as "min" and "us", have other meanings.
  const bool announced = wanted != dimensions::duration || before.ends_with(" in") || before.ends_with("time");
  return found.unit && !counted && announced ? found : StatedUnit{};
}

}  // namespace detail

COAPT_FUNC std::vector<double> column_in(const post::Table& table, const std::string& column, std::string_view unit) {
  const Quantity wanted = parse_unit(unit);
  const detail::StatedUnit stated = detail::unit_in(column, wanted.dimension);
  require(stated.text.empty() || (stated.unit && stated.unit->dimension == wanted.dimension),
          "'{}' in the column '{}' is not a unit that converts to {}", stated.text, column, unit);
  std::vector<double> values = table.column(column);
  std::ranges::for_each(values, [&](double& value) { value *= stated.unit.value_or(wanted).value / wanted.value; });
  return values;
}

}  // namespace coapt::driver
