// Walks through a file's words and numbers, as text or binary, and says where it is when they are wrong.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

template <class T>
concept Number = std::is_arithmetic_v<T>;

template <Number T>
T from_bytes(const char* bytes, std::endian order) {
  std::array<char, sizeof(T)> copy{};
  std::memcpy(copy.data(), bytes, sizeof(T));
  if (order != std::endian::native) {
    std::ranges::reverse(copy);
  }
  return std::bit_cast<T>(copy);
}

template <Number T>
void put_bytes(std::string& bytes, T value, std::endian order) {
  auto copy = std::bit_cast<std::array<char, sizeof(T)>>(value);
  if (order != std::endian::native) {
    std::ranges::reverse(copy);
  }
  bytes.append(copy.data(), copy.size());
}

/// As C and Fortran programs print a real number, be it infinite or NaN.
inline std::optional<double> parse_real(std::string_view word) {
  const auto parts = split_number(word);
  if (!parts) {
    return std::nullopt;
  }
  const auto [value, rest] = *parts;
  if (rest.starts_with('D') || rest.starts_with('d')) {
    return to_number(std::string(word).replace(word.size() - rest.size(), 1, "e"));
  }
  return rest.empty() ? std::optional(value) : std::nullopt;
}

template <Number T>
std::optional<T> parse(std::string_view word) {
  if constexpr (std::floating_point<T>) {
    return parse_real(word);
  } else {
    T value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error == std::errc{} && end == word.data() + word.size()) {
      return value;
    }
    const auto real = parse_real(word);  // such as 3.0 or +3
    const bool whole = real && is_int(*real) && std::in_range<T>(static_cast<int>(*real));
    return whole ? std::optional(static_cast<T>(*real)) : std::nullopt;
  }
}

/// A piece of a file, fit for a message.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)), text.size() > longest ? "..." : "");
}

/// The number of the line that follows `text`.
inline std::size_t line_after(std::string_view text) {
  return 1 + std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r'));
}

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

class Cursor {
 public:
  /// `before` is the part of the file that precedes `bytes`. All three must outlive the cursor.
  Cursor(std::string_view bytes, std::string_view source, std::string_view before = "")
      : bytes_(bytes), source_(source), before_(before) {}

  /// From here on `next` takes numbers as bytes, and places are offsets.
  void use_binary(std::endian order) { order_ = order; }
  void use_comments(char mark) { comment_ = mark; }

  [[nodiscard]] bool binary() const { return order_.has_value(); }
  [[nodiscard]] std::size_t offset() const { return at_; }
  [[nodiscard]] std::string_view rest() const { return bytes_.substr(at_); }

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
    const std::string place =
        binary() ? fmt::format("byte {}", last_)
                 : fmt::format("line {}", line_after(before_) - 1 + line_after(bytes_.substr(0, last_)));
    throw InputError(fmt::format("{}, {}: {}", source_, place, fmt::format(message, std::forward<Args>(args)...)));
  }

  template <class... Args>
  void check(bool condition, fmt::format_string<Args...> message, Args&&... args) const {
    if (!condition) {
      fail(message, std::forward<Args>(args)...);
    }
  }

  [[noreturn]] void unexpected(std::string_view found, std::string_view wanted) const {
    check(!found.empty(), "the data end where {} should follow; the file is truncated, or a count is too large",
          wanted);
    const bool comma = found.find(',') != std::string_view::npos;
    fail("expected {}, but found {}{}", wanted, excerpt(found),
         comma ? "; write numbers with a decimal point and part them by spaces" : "");
  }

  /// A part of the file that must be text, such as a name.
  [[nodiscard]] std::string text(std::string_view part) const { return printable(decode_text(part, source_)); }

  /// Empty at the end.
  std::string_view word() {
    while (at_ < bytes_.size() && (is_blank(bytes_[at_]) || bytes_[at_] == comment_)) {
      at_ = is_blank(bytes_[at_]) ? at_ + 1 : line_end();
    }
    last_ = at_;
    while (at_ < bytes_.size() && !is_blank(bytes_[at_])) {
      ++at_;
    }
    return bytes_.substr(last_, at_ - last_);
  }

  [[nodiscard]] std::string_view peek() const { return Cursor(*this).word(); }

  /// Takes a word that must be `wanted`, in either case.
  void expect(std::string_view wanted) {
    if (const std::string_view found = word(); found != wanted && lower_case(found) != lower_case(wanted)) {
      unexpected(found, wanted);
    }
  }

  /// The rest of the line, without blanks at its ends.
  std::string_view line() {
    last_ = std::exchange(at_, line_end());
    const std::string_view text = bytes_.substr(last_, at_ - last_);
    at_ = std::min(bytes_.size(), at_ + (rest().starts_with("\r\n") ? 2 : 1));
    return trim(text);
  }

  std::string_view take(std::size_t size, std::string_view what) {
    last_ = at_;
    if (size > bytes_.size() - at_) {
      unexpected("", what);
    }
    at_ += size;
    return bytes_.substr(last_, size);
  }

  /// A number written out, also in a binary file.
  template <Number T>
  T spelled(std::string_view what) {
    const std::string_view text = word();
    const auto value = parse<T>(text);
    if (!value) {
      unexpected(text, what);
    }
    return *value;
  }

  template <Number T>
  T next(std::string_view what) {
    return order_ ? from_bytes<T>(take(sizeof(T), what).data(), *order_) : spelled<T>(what);
  }

  /// In a binary file its coordinates have the type `Real`.
  template <std::floating_point Real = double>
  Point point(int dim = 3) {
    Point x{};
    for (int i = 0; i < dim; ++i) {
      x[i] = binary() ? next<Real>("a coordinate") : spelled<double>("a coordinate");
      check(std::isfinite(x[i]), "a coordinate is {}, but all must be finite", x[i]);
    }
    return x;
  }

  /// Throws unless the rest of the file has room for `count` things. Each is at least so many numbers, of which each
  /// takes `width` bytes or more if the file is binary.
  template <std::integral Count>
  void need_room(Count count, std::string_view things, double numbers, double width = 4) const {
    const std::size_t left = bytes_.size() - at_;
    check(std::cmp_greater_equal(count, 0), "the number of {} is {}, but it cannot be negative", things, count);
    check(static_cast<double>(count) * numbers * (binary() ? width : 2) <= static_cast<double>(left) + 1,
          "{} {} are declared, but the {} bytes that remain cannot hold them; the file is truncated, or the count is "
          "wrong",
          count, things, left);
  }

 private:
  [[nodiscard]] std::size_t line_end() const {
    std::size_t end = at_;
    while (end < bytes_.size() && bytes_[end] != '\n' && bytes_[end] != '\r') {
      ++end;
    }
    return end;
  }

  std::string_view bytes_;
  std::string_view source_;
  std::string_view before_;
  std::optional<std::endian> order_;
  char comment_ = ' ';
  std::size_t at_ = 0;
  std::size_t last_ = 0;  ///< where that which was taken last begins
};

}  // namespace coapt::io::detail
