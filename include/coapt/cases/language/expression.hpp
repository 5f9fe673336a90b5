// A formula in x, y, z and t, given as text.
#pragma once

#include <muParser.h>

#include <array>
#include <memory>
#include <mutex>
#include <set>
#include <string>

#include "coapt/core/error.hpp"

namespace coapt::cases {

/// In the syntax of muparser, with the constant `pi` and with chains of comparisons such as `0 < x <= 1`. It may be
/// called from several threads.
class Expression {
 public:
  explicit Expression(const std::string& text);

  [[nodiscard]] bool uses(const std::string& variable) const { return used_.contains(variable); }

  /// Throws if the result, or anything that it was worked out from, is no number.
  double operator()(const std::array<double, 3>& x, double time) const;

 private:
  struct Shared {
    mu::Parser parser;
    std::array<double, 4> variables{};
    std::mutex mutex;
    std::string text;
  };

  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  std::set<std::string> used_;
};

}  // namespace coapt::cases

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/language/expression.ipp"
#endif
