// The state of a model as bytes, and back. One function lists the state for both ways.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

#include "coapt/core/error.hpp"

namespace coapt {

class Archive;

/// `archive(a)` calls `a(name, member)` for all that changes as the model runs. What its constructor settles is left
/// out: a state is loaded into a model that was built as the first one was.
template <class T>
concept Archivable = requires(T& model, Archive& archive) { model.archive(archive); };

/// Named values. A value is a number, an enumeration, a dense Eigen matrix, an Archivable, or a string, vector, array,
/// map, pair, tuple or optional of those. Every bit of it is kept.
class Archive {
 public:
  /// One that saves.
  Archive() = default;

  /// One that loads. It refers to the bytes.
  explicit Archive(std::string_view bytes);

  explicit Archive(std::string&&) = delete;

  [[nodiscard]] bool loading() const { return loading_; }
  [[nodiscard]] bool has(std::string_view name) const { return entries_.contains(name); }
  /// Whether there is nothing to load.
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  /// What has been saved.
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  template <class T>
  void operator()(std::string_view name, T& value) {
    if (loading_) {
      require(has(name), "the saved state has no '{}', so it is of another kind of model", name);
      rest_ = entries_.at(name);
      transfer(value);
      require(rest_.empty(), "'{}' in the saved state is longer than the model's", name);
    } else {
      length(name.size());
      bytes_ += name;
      const std::size_t start = bytes_.size();
      length(0);
      transfer(value);
      const std::uint64_t size = bytes_.size() - start - sizeof size;
      std::memcpy(&bytes_[start], &size, sizeof size);
    }
  }

  /// For a value that a state may lack, such as one that an earlier release saved. Loading then leaves it as it is.
  template <class T>
  void optional(std::string_view name, T& value) {
    if (!loading_ || has(name)) {
      (*this)(name, value);
    }
  }

  /// A figure that the state makes sense only with, such as the size of a mesh. Loading refuses any other.
  template <std::regular T>
  void expect(std::string_view name, const T& value) {
    T saved = value;
    (*this)(name, saved);
    require(saved == value, "the state was saved from a model with another {}", name);
  }

 private:
  static_assert(std::endian::native == std::endian::little, "an archive holds its numbers in little-endian order");

  template <class T>
  static constexpr bool plain = std::is_arithmetic_v<T> || std::is_enum_v<T>;

  std::string_view take(std::size_t size);

  template <class T>
  void raw(T* values, std::size_t number) {
    if (number == 0) {
      return;
    }
    if (loading_) {
      std::memcpy(values, take(number * sizeof(T)).data(), number * sizeof(T));
    } else {
      bytes_.resize(bytes_.size() + number * sizeof(T));
      std::memcpy(&bytes_[bytes_.size() - number * sizeof(T)], values, number * sizeof(T));
    }
  }

  std::size_t length(std::uint64_t size);
  std::size_t count(std::size_t size = 0);

  template <class T>
  void transfer(T& value) {
    if constexpr (plain<T>) {
      raw(&value, 1);
    } else if constexpr (Archivable<T>) {
      transfer_group(value);
    } else if constexpr (requires { T::RowsAtCompileTime; }) {
      transfer_matrix(value);
    } else if constexpr (requires { typename T::mapped_type; }) {
      transfer_map(value);
    } else if constexpr (std::ranges::contiguous_range<T>) {
      transfer_range(value);
    } else if constexpr (requires { value.has_value(); }) {
      if (length(value ? 1 : 0) == 0) {
        value.reset();
      } else {
        transfer(value ? *value : value.emplace());
      }
    } else {
      std::apply([&](auto&... parts) { (transfer(parts), ...); }, value);
    }
  }

  template <class T>
  void transfer_group(T& value) {
    Archive inner = loading_ ? Archive(take(count())) : Archive();
    value.archive(inner);
    if (!loading_) {
      length(inner.bytes_.size());
      bytes_ += inner.bytes_;
    }
  }

  template <class T>
  void transfer_matrix(T& matrix) {
    if constexpr (T::SizeAtCompileTime < 0) {
      const auto rows = static_cast<std::int64_t>(length(matrix.rows()));
      const auto columns = static_cast<std::int64_t>(length(matrix.cols()));
      const auto fits = [](std::int64_t size, int fixed) { return fixed < 0 ? size >= 0 : size == fixed; };
      require(fits(rows, T::RowsAtCompileTime) && fits(columns, T::ColsAtCompileTime) &&
                  (!loading_ || rows == 0 || columns <= std::ssize(rest_) / rows),
              "a matrix in the saved state has a shape that the model's cannot take");
      matrix.resize(rows, columns);
    }
    raw(matrix.data(), matrix.size());
  }

  template <class T>
  void transfer_range(T& range) {
    if constexpr (requires { range.resize(0); }) {
      range.resize(count(range.size()));
    }
    if constexpr (plain<std::ranges::range_value_t<T>>) {
      raw(range.data(), range.size());
    } else {
      for (auto& item : range) {
        transfer(item);
      }
    }
  }

  template <class T>
  void transfer_map(T& map) {
    std::size_t size = count(map.size());
    if (loading_) {
      for (map.clear(); size > 0; --size) {
        typename T::key_type key{};
        transfer(key);
        transfer(map[key]);
      }
      return;
    }
    for (auto& [given, value] : map) {
      typename T::key_type key = given;
      transfer(key);
      transfer(value);
    }
  }

  bool loading_ = false;
  std::string bytes_;
  std::map<std::string_view, std::string_view> entries_;
  std::string_view rest_;  // of the entry being loaded
};

}  // namespace coapt

#ifndef COAPT_COMPILED
#include "coapt/core/archive.ipp"
#endif
