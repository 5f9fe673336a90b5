// The last few values of a quantity, and the clock that they were taken by.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "coapt/time/bdf.hpp"

namespace coapt::stepping {

template <std::copyable Value>
class History {
 public:
  /// A quantity that has always been `initial`.
  explicit History(const Value& initial) { past_.fill(initial); }

  [[nodiscard]] const Value& last() const { return past_[0]; }

  /// The value `age` steps before the last.
  [[nodiscard]] const Value& operator[](int age) const { return past_[age]; }

  [[nodiscard]] Value combine(const Weights& weights) const {
    Value sum = weights[0] * past_[0];
    for (std::size_t k = 1; k < weights.size(); ++k) {
      if (weights[k] != 0) {
        sum += weights[k] * past_[k];
      }
    }
    return sum;
  }

  void push(Value value) {
    std::ranges::rotate(past_, past_.end() - 1);
    past_[0] = std::move(value);
  }

  /// Adds to every value, as a change of origin does.
  void shift(const Value& offset) {
    std::ranges::for_each(past_, [&](Value& value) { value += offset; });
  }

  void archive(Archive& archive) { archive("past", past_); }

 private:
  std::array<Value, std::tuple_size_v<Weights>> past_;
};

/// Counts steps. Time is a multiple of the step, not a running sum, so that it gathers no round-off.
class Clock {
 public:
  [[nodiscard]] double now() const { return origin_ + taken_ * size_; }

  /// A change of step size starts the formula afresh.
  template <TimeIntegrator Integrator>
  [[nodiscard]] Step next(const Integrator& integrator) const {
    const Step step = integrator.step(taken_, now());
    return step.size == size_ ? step : integrator.step(0, now());
  }

  /// Forgets the steps taken, and keeps the time or sets it.
  void restart() { restart(now()); }
  void restart(double time) {
    origin_ = time;
    taken_ = 0;
  }

  void tick(const Step& step) {
    if (step.size != size_) {
      restart();
      size_ = step.size;
    }
    ++taken_;
  }

  void archive(Archive& archive) {
    archive("origin", origin_);
    archive("size", size_);
    archive("taken", taken_);
  }

 private:
  double origin_ = 0;
  double size_ = 0;
  int taken_ = 0;
};

}  // namespace coapt::stepping
