// The keywords of an Abaqus input file, each with its parameters and its lines of data.
#pragma once

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/readers/cursor.hpp"
#include "coapt/formats/readers/limits.hpp"

namespace coapt::io::detail::abaqus {

/// As Abaqus compares words: in lower case, and without blanks or quotes.
inline std::string folded(std::string_view word) {
  std::string result = lower_case(word);
  std::erase_if(result, [](char c) { return is_blank(c) || c == '"'; });
  return result;
}

struct Line {
  std::string_view file;
  int number = 0;
  std::vector<std::string_view> fields{};  ///< without any that are empty at its end

  [[nodiscard]] std::string place() const { return fmt::format("{}, line {}", file, number); }

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
    throw InputError(fmt::format("{}: {}", place(), fmt::format(message, std::forward<Args>(args)...)));
  }

  template <class... Args>
  void check(bool condition, fmt::format_string<Args...> message, Args&&... args) const {
    if (!condition) {
      fail<Args...>(message, std::forward<Args>(args)...);
    }
  }

  [[nodiscard]] std::string_view text(std::size_t k) const { return k < fields.size() ? fields[k] : ""; }

  /// A field that is left empty has the `fallback`, which in Abaqus is mostly zero.
  template <Number T = double>
  [[nodiscard]] T value(std::size_t k, T fallback = 0) const {
    const auto parsed = text(k).empty() ? fallback : parse<T>(text(k));
    if (!parsed || !std::isfinite(static_cast<double>(*parsed))) {
      fail("{} is not a {} number", excerpt(text(k)), std::floating_point<T> ? "finite" : "whole");
    }
    return *parsed;
  }
};

struct Card : Line {
  std::string keyword{};  ///< folded
  std::map<std::string, std::string_view> parameters{};
  std::vector<Line> data{};

  /// As it was written.
  [[nodiscard]] std::string name() const { return "*" + printable(text(0).substr(0, 60)); }
  [[nodiscard]] bool has(const std::string& parameter) const { return parameters.contains(parameter); }

  /// Folded.
  [[nodiscard]] std::string get(const std::string& parameter, std::string_view fallback = "") const {
    return folded(has(parameter) ? parameters.at(parameter) : fallback);
  }

  /// As it was written.
  [[nodiscard]] std::string_view need(const std::string& parameter) const {
    check(!get(parameter).empty(), "{} needs the parameter {}", name(), parameter);
    return parameters.at(parameter);
  }

  [[nodiscard]] double amount(const std::string& parameter, double fallback) const {
    return has(parameter) ? Line{file, number, {need(parameter)}}.value(0) : fallback;
  }

  [[nodiscard]] const Line& first() const {
    check(!data.empty(), "{} needs a line of data", name());
    return data[0];
  }

  /// Any other parameter might change what the keyword means.
  void allow(std::initializer_list<std::string_view> known) const {
    for (const auto& [parameter, value] : parameters) {
      check(std::ranges::count(known, parameter) > 0, "Coapt does not take {} with the parameter {}", name(),
            excerpt(parameter));
    }
  }
};

/// The cards refer to its texts. A file that is included lies relative to the one that includes it.
class Deck {
 public:
  Deck(std::string bytes, const std::filesystem::path& name, const Limits& limits) : limits_(limits) {
    read(std::move(bytes), name);
  }
  Deck(const Deck&) = delete;
  Deck(Deck&&) = delete;
  Deck& operator=(const Deck&) = delete;
  Deck& operator=(Deck&&) = delete;
  ~Deck() = default;

  [[nodiscard]] const std::vector<Card>& cards() const { return cards_; }
  /// Of all its files.
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

 private:
  static std::string_view bare(std::string_view word) {
    word = trim(word);
    return word.size() > 1 && word.front() == '"' && word.back() == '"' ? word.substr(1, word.size() - 2) : word;
  }

  /// Appends those of a line.
  static void split(std::string_view text, std::vector<std::string_view>& fields) {
    bool quoted = false;
    for (std::size_t start = 0, at = 0; at <= text.size(); ++at) {
      quoted = quoted != (at < text.size() && text[at] == '"');
      if (at == text.size() || (text[at] == ',' && !quoted)) {
        fields.push_back(bare(text.substr(start, at - start)));
        start = at + 1;
      }
    }
    while (!fields.empty() && fields.back().empty()) {
      fields.pop_back();
    }
  }

  /// A keyword's line that ends in a comma goes on in the next, unless that has data.
  static bool goes_on(std::string_view text) {
    const std::string word = folded(text.substr(0, text.find(',')));
    return word.find('=') != std::string::npos || word == "generate" || word == "internal" || word == "unsorted";
  }

  // NOLINTNEXTLINE(misc-no-recursion): Limits::includes bounds it
  void read(std::string bytes, const std::filesystem::path& name) {
    bytes_ += bytes.size();
    const std::string_view file = texts_.emplace_back(name.string());
    std::string_view rest = without_mark(texts_.emplace_back(std::move(bytes)));
    open_.push_back(name);
    std::optional<Card> card;  // whose line may go on
    for (int number = 1; !rest.empty(); ++number) {
      const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
      const std::string_view text = trim(rest.substr(0, end));
      rest.remove_prefix(std::min(rest.size(), end + (rest.substr(end).starts_with("\r\n") ? 2 : 1)));
      if (text.empty() || text.starts_with("**")) {
        continue;
      }
      if (card && (text.starts_with('*') || !goes_on(text))) {
        close(*std::exchange(card, {}));
      }
      if (text.starts_with('*')) {
        card = Card{{file, number}};
      }
      if (!card) {
        Line line{file, number};
        line.check(!cards_.empty(), "{} comes before any keyword; this may be no Abaqus input", excerpt(text));
        split(text, cards_.back().data.emplace_back(std::move(line)).fields);
      } else if (split(text.substr(text.starts_with('*') ? 1 : 0), card->fields); !text.ends_with(',')) {
        close(*std::exchange(card, {}));
      }
    }
    if (card) {
      close(*std::move(card));
    }
    open_.pop_back();
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void close(Card card) {
    card.keyword = folded(card.text(0));
    for (std::size_t k = 1; k < card.fields.size(); ++k) {
      const std::size_t sign = card.fields[k].find('=');
      card.parameters[folded(card.fields[k].substr(0, sign))] =
          sign == std::string_view::npos ? "" : bare(card.fields[k].substr(sign + 1));
    }
    card.parameters.erase("");
    const bool includes = card.keyword == "include" || card.has("input");
    std::string input(includes ? card.need("input") : "");
    const Line where{card.file, card.number};
    card.parameters.erase("input");
    if (card.keyword != "include") {
      cards_.push_back(std::move(card));
    }
    if (includes) {
      std::ranges::replace(input, '\\', '/');
      include(where, open_.back().parent_path() / input);
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void include(const Line& where, const std::filesystem::path& path) {
    std::error_code ignored;
    where.check(
        std::ranges::none_of(open_, [&](const auto& one) { return std::filesystem::equivalent(one, path, ignored); }),
        "{} includes itself", printable(path.string()));
    where.check(++included_ <= limits_.includes, "more than {} files are included (Limits::includes)",
                limits_.includes);
    Limits left = limits_;
    left.file_bytes -= std::min(left.file_bytes, bytes_);
    std::string bytes;
    try {
      bytes = read_mesh_bytes(path, left);
    } catch (const InputError& error) {
      where.fail("{}", printable(error.what()));
    }
    read(std::move(bytes), path);
  }

  Limits limits_;
  std::deque<std::string> texts_;
  std::vector<std::filesystem::path> open_;
  std::vector<Card> cards_;
  std::uint64_t bytes_ = 0;
  int included_ = 0;
};

}  // namespace coapt::io::detail::abaqus
