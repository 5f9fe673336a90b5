// A value on the heap, so that a header need only declare its type.
#pragma once

#include <memory>
#include <utility>

namespace coapt::detail {

/// It is copied with its value. `T` must be complete only where one is made, copied or destroyed.
template <class T>
class Indirect {
 public:
  explicit Indirect(T value) : value_(std::make_unique<T>(std::move(value))) {}
  Indirect(const Indirect& other) : Indirect(*other) {}
  Indirect(Indirect&&) noexcept = default;
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): the copy is made first.
  Indirect& operator=(const Indirect& other) { return *this = Indirect(other); }
  Indirect& operator=(Indirect&&) noexcept = default;
  ~Indirect() = default;

  const T& operator*() const { return *value_; }
  T& operator*() { return *value_; }
  const T* operator->() const { return value_.get(); }
  T* operator->() { return value_.get(); }

 private:
  std::unique_ptr<T> value_;
};

}  // namespace coapt::detail
