// The bodies of what form.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/cases/keys/form.hpp"

namespace coapt::cases::detail::forms {

COAPT_FUNC Form value(Rule rule, std::optional<Value> fallback) {
  return {.required = !fallback, .rule = std::move(rule), .fallback = std::move(fallback)};
}

COAPT_FUNC Form number(const driver::Interval& interval, std::optional<double> fallback) {
  Form form = value({.type = Rule::Type::number, .interval = interval}, fallback);
  form.quantity = true;
  return form;
}

COAPT_FUNC Form integer(const driver::Interval& interval, int fallback) {
  return value({.type = Rule::Type::integer, .interval = interval}, fallback);
}

COAPT_FUNC Form choice(std::vector<std::string> choices, const std::optional<std::string>& fallback) {
  return value({.choices = std::move(choices)}, fallback);
}

COAPT_FUNC Form maybe(Form form) {
  form.required = false;
  return form;
}

COAPT_FUNC Form group(std::vector<Key> members, std::vector<std::string> one_of) {
  Form form = make(Shape::group, std::move(members));
  form.one_of = std::move(one_of);
  return form;
}

COAPT_FUNC Form chosen_by(const std::string& key, std::vector<Key> common, std::vector<Key> variants) {
  std::vector<std::string> names(variants.size());
  std::ranges::transform(variants, names.begin(), &Key::name);
  common.insert(common.begin(), {key, choice(names)});
  Form form = group(std::move(common));
  form.variants = std::move(variants);
  return form;
}

COAPT_FUNC Form list(const Form& item, int fewest, int most) {
  Form form = make(Shape::list, {{"", item}});
  form.sizes = {fewest, most};
  return form;
}

COAPT_FUNC Form either(const std::vector<Form>& alternatives) {
  Form form = make(Shape::either);
  std::ranges::for_each(alternatives, [&](const Form& one) { form.parts.push_back({"", one}); });
  form.required = alternatives[0].required;
  return form;
}

COAPT_FUNC Form titled(std::string title, Form form) {
  form.title = std::move(title);
  return form;
}

}  // namespace coapt::cases::detail::forms
