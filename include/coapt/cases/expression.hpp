// A formula in x, y, z and t, given as text.
#pragma once

#include <muParser.h>

#include <array>
#include <memory>
#include <mutex>
#include <numbers>
#include <set>
#include <string>

#include "coapt/core/error.hpp"

namespace coapt::cases {

/// In the syntax of muparser, with the constant `pi`. It may be called from several threads.
class Expression {
 public:
  explicit Expression(const std::string& text) {
    // The parser would take these for an assignment and for a list, whose value is its last.
    for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
      require(text[at + 1] == '=' || (at > 0 && std::string_view("<>=!").find(text[at - 1]) != std::string_view::npos),
              "the formula '{}' has a single '='; write its right-hand side alone, or '==' to compare", text);
    }
    require(text.find("**") == std::string::npos, "the formula '{}' has '**'; write a power as x^2", text);
    try {
      mu::Parser& parser = shared_->parser;
      for (std::size_t k = 0; const char* name : {"x", "y", "z", "t"}) {
        parser.DefineVar(name, &shared_->variables.at(k++));
      }
      parser.DefineConst("pi", std::numbers::pi);
      parser.SetExpr(text);
      int results = 0;
      parser.Eval(results);
      require(results == 1, "the formula '{}' has a comma outside a function; write a decimal point", text);
      for (const auto& entry : parser.GetUsedVar()) {
        used_.insert(entry.first);
      }
    } catch (const mu::ParserError& error) {
      throw InputError(fmt::format(
          "the formula '{:.200}' cannot be read ({}); it may use x, y, z, t and pi, and a product needs its *", text,
          error.GetMsg().substr(0, 200)));
    }
  }

  [[nodiscard]] bool uses(const std::string& variable) const { return used_.contains(variable); }

  double operator()(const std::array<double, 3>& x, double time) const {
    const std::scoped_lock lock(shared_->mutex);
    shared_->variables = {x[0], x[1], x[2], time};
    return shared_->parser.Eval();
  }

 private:
  struct Shared {
    mu::Parser parser;
    std::array<double, 4> variables{};
    std::mutex mutex;
  };

  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  std::set<std::string> used_;
};

}  // namespace coapt::cases
