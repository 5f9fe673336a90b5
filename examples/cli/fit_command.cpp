// The bodies of what fit_command.hpp declares.
#include "cli/fit_command.hpp"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "coapt/driver/report/chart.hpp"
#include "coapt/driver/report/style.hpp"
#include "coapt/driver/units/tissue_tests.hpp"
#include "coapt/io/file.hpp"

namespace coapt::cli {

namespace {

using FitJson = nlohmann::ordered_json;

constexpr std::array<std::string_view, 3> stress_measures{"nominal", "cauchy", "second_piola"};

post::TissueTests tests_of(const FitCall& call, const driver::TissueTable& table) {
  post::TissueTests tests{table.readings, table.measure.value_or(post::StressMeasure::nominal), call.equibiaxial};
  if (!call.stress.empty()) {
    const auto place = std::ranges::find(stress_measures, call.stress) - stress_measures.begin();
    require(place < std::ssize(stress_measures), "--stress must be nominal, cauchy or second_piola, not '{}'",
            call.stress);
    tests.measure = static_cast<post::StressMeasure>(place);
    require(table.measure.value_or(tests.measure) == tests.measure, "--stress {} contradicts the header of {}",
            call.stress, call.source);
  }
  require(!tests.readings.empty(), "{} has no rows", call.source);
  require(!call.equibiaxial || !tests.readings[0].other, "--equibiaxial has no effect, since {} gives both stretches",
          call.source);
  return tests;
}

std::map<std::string, double> fixed_constants(const FitCall& call) {
  std::map<std::string, double> fixed;
  for (const std::string& word : call.fixed) {
    const std::size_t sign = word.find('=');
    const auto value = sign == std::string::npos ? std::nullopt : io::detail::to_number(word.substr(sign + 1));
    require(value.has_value(), "--fix takes NAME=NUMBER, not '{}'", word);
    fixed[word.substr(0, sign)] = value.value_or(0);
  }
  return fixed;
}

/// As a case file takes it.
FitJson material_of(const std::string& model, const post::TissueFit& fit, bool in_pascals) {
  FitJson constants;
  for (int k = 0; const post::Constant& constant : fit.constants) {
    const double value = fit.values[k++];
    if (constant.name == "angle") {
      constants["angles"] = value == 0 ? std::vector{0.0} : std::vector{value, -value};
    } else if (constant.kind == post::Constant::Kind::modulus && in_pascals) {
      constants[constant.name] = fmt::format("{:.7g} Pa", value);
    } else {
      constants[constant.name] = value;
    }
  }
  FitJson material{{"model", model}};
  material.update(model == "ogden" ? FitJson{{"terms", constants}} : constants);
  return material;
}

/// The measurements of one axis as dots. The law is a line if each reading has one stretch, and else dots of its own.
std::string plot(const post::TissueTests& tests, const post::TissueFit& fit, int axis, const std::string& stress) {
  using driver::detail::Curve;
  Curve measured{"measured", R"svg(stroke="none" style="marker:url(#measured)")svg", {}};
  Curve fitted{"fitted", R"svg(stroke="none" style="marker:url(#fitted)")svg", {}};
  driver::detail::Extent span{1, 1};
  for (int k = 0; k < std::ssize(tests.readings); ++k) {
    if (const post::Reading& reading = tests.readings[k]; reading.axis == axis) {
      measured.points.push_back({reading.stretch, reading.stress});
      fitted.points.push_back({reading.stretch, fit.predicted[k]});
      span.include(reading.stretch);
    }
  }
  if (measured.points.empty()) {
    return "";
  }
  if (!tests.readings[0].other) {
    post::TissueTests dense{{}, tests.measure, tests.equibiaxial};
    for (int k = 0; k <= 200; ++k) {
      dense.readings.push_back({.axis = axis, .stretch = std::lerp(span.low, span.high, k / 200.0)});
    }
    fitted = {"fitted", R"(stroke="#17458f" stroke-width="1.8")", {}};
    for (int k = 0; const double value : fit.predict(dense)) {
      fitted.points.push_back({dense.readings[k++].stretch, value});
    }
  }
  return driver::detail::chart(axis == 0 ? "Along the fibres" : "Across the fibres", {"stretch", stress},
                               {measured, fitted});
}

std::string summary_of(const FitCall& call, const post::TissueTests& tests, const post::TissueFit& fit,
                       const std::string& unit) {
  const char* protocol = tests.readings[0].other ? "biaxial" : (tests.equibiaxial ? "equibiaxial" : "uniaxial");
  std::string text =
      fmt::format("{}, fitted to {} readings of {} stress in {} tests\n", call.model, tests.readings.size(),
                  stress_measures.at(static_cast<std::size_t>(tests.measure)), protocol);
  for (int k = 0; k < fit.values.size(); ++k) {
    const post::Constant& constant = fit.constants[k];
    const bool open = !(fit.errors[k] < (constant.kind == post::Constant::Kind::bounded ? constant.high - constant.low
                                                                                        : fit.values[k]));
    const std::string error = open ? "not determined by these tests" : fmt::format("+/- {:.2g}", fit.errors[k]);
    text += fmt::format("  {:<10} {:.6g}{}  ({})\n", constant.name, fit.values[k],
                        constant.kind == post::Constant::Kind::modulus ? unit : "", constant.fixed ? "fixed" : error);
  }
  return text + fmt::format("residual: {:.4g}{} (root mean square)\nR^2: {:.6f}\n", fit.residual, unit, fit.r_squared);
}

}  // namespace

void fit_tissue(const FitCall& call) {
  const driver::TissueTable table = driver::read_tissue_tests(call.source);
  const post::TissueTests tests = tests_of(call, table);
  const post::TissueFit fit = post::fit_tissue(tests, call.model, fixed_constants(call));
  const std::string summary = summary_of(call, tests, fit, table.in_pascals ? " Pa" : "");
  const FitJson material = material_of(call.model, fit, table.in_pascals);
  FitJson figures{{"material", material}, {"residual", fit.residual}, {"r_squared", fit.r_squared}};
  for (int k = 0; k < fit.values.size(); ++k) {
    figures["constants"][fit.constants[k].name] = fit.values[k];
    figures["errors"][fit.constants[k].name] = fit.errors[k];
  }
  fmt::print("{}\"material\": {}\n", summary, material.dump());

  std::error_code failure;
  std::filesystem::create_directories(call.folder, failure);
  require(!failure, "cannot make the folder {}: {}", call.folder, failure.message());
  const std::string stem =
      (std::filesystem::path(call.folder) / std::filesystem::path(call.source).stem()).string() + "_" + call.model;
  const std::string stress = table.in_pascals ? "stress, Pa" : "stress";
  const auto dot = [](const char* name, const char* look) {
    return fmt::format(R"(<marker id="{}" markerUnits="userSpaceOnUse" overflow="visible"><circle {}/></marker>)", name,
                       look);
  };
  io::detail::write_file(stem + ".json", figures.dump(2) + "\n");
  io::detail::write_file(
      stem + ".html",
      fmt::format(
          "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{0}</title><style>{1}</style>\n"
          "<svg style=\"position:absolute;width:0;height:0\">{2}{3}</svg><h1>{0}</h1><pre>{4}</pre>\n{5}{6}</html>\n",
          io::detail::escape(io::detail::printable(call.source)), driver::detail::style_sheet,
          dot("measured", R"(r="4" fill="#f2b063")"), dot("fitted", R"(r="2" fill="#17458f")"),
          io::detail::escape(summary), plot(tests, fit, 0, stress), plot(tests, fit, 1, stress)));
  fmt::print("Wrote {0}.json, and the plot {0}.html\n", stem);
}

}  // namespace coapt::cli
