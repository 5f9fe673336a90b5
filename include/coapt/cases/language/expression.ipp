// The bodies of what expression.hpp declares.
#pragma once

#include <cfenv>
#include <cmath>
#include <numbers>
#include <string_view>

#include "coapt/cases/language/expression.hpp"
#include "coapt/cases/language/rewrite.hpp"

namespace coapt::cases {

COAPT_FUNC Expression::Expression(const std::string& text) {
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
    parser.EnableOptimizer(false);  // which would work out constant parts unseen
    parser.SetExpr(shared_->text = text);
    int results = 0;
    parser.Eval(results);
    require(results == 1, "the formula '{}' has a comma outside a function; write a decimal point", text);
    for (const auto& entry : parser.GetUsedVar()) {
      used_.insert(entry.first);
    }
    parser.SetExpr(detail::rewritten(text));
    parser.Eval();
  } catch (const mu::ParserError& error) {
    throw InputError(fmt::format(
        "the formula '{:.200}' cannot be read ({}); it may use x, y, z, t and pi, and a product needs its *", text,
        error.GetMsg().substr(0, 200)));
  }
}

COAPT_FUNC double Expression::operator()(const std::array<double, 3>& x, double time) const {
  const std::scoped_lock lock(shared_->mutex);
  shared_->variables = {x[0], x[1], x[2], time};
  // A comparison, min and max each make a number of what is none, so the processor's flag has to tell.
  if (std::fetestexcept(FE_INVALID) != 0) {
    std::feclearexcept(FE_INVALID);
  }
  const double value = shared_->parser.Eval();
  if (std::fetestexcept(FE_INVALID) != 0 || !std::isfinite(value)) {
    throw InputError(
        fmt::format("the formula '{:.200}' is not finite at ({:g}), t = {:g}: a part of it is no number, or "
                    "infinite; keep that from being worked out, as in sqrt(max(0, a)) or a > 0 ? ln(a) : 0",
                    shared_->text, fmt::join(x, ", "), time));
  }
  return value;
}

}  // namespace coapt::cases
