// Puts the report together: one HTML page that needs no other file and no network.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "coapt/core/lists.hpp"
#include "coapt/core/version.hpp"
#include "coapt/driver/report/chart.hpp"
#include "coapt/driver/report/pictures.hpp"
#include "coapt/driver/report/style.hpp"
#include "coapt/driver/report/surface.hpp"
#include "coapt/driver/run/progress.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/driver/units/units.hpp"

namespace coapt::driver::detail {

inline std::string figure_text(double value) { return std::isfinite(value) ? fmt::format("{:.5g}", value) : "\u2013"; }

inline std::string count_text(std::int64_t count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > (count < 0 ? 1 : 0); at -= 3) {
    text.insert(at, 1, ',');
  }
  return text;
}

inline std::string notices(const Record& record) {
  std::string html;
  if (record.status == "failed") {
    html += fmt::format("<p class=\"failure\"><b>The run failed:</b> {}</p>\n", escape(record.message));
  }
  if (record.status == "interrupted") {
    html += fmt::format("<p class=\"warning\"><b>The run is not finished:</b> {}</p>\n", escape(record.message));
  }
  for (const auto& [topic, message] : record.statistics.warnings) {
    html += fmt::format("<p class=\"warning\"><b>Warning:</b> {}</p>\n", escape(message));
  }
  return html;
}

/// What an engineer asks of a valve first, in that order.
inline constexpr std::array main_figures{
    "net_mean_pressure_drop", "mean_pressure_drop", "net_effective_orifice_area", "effective_orifice_area",
    "geometric_orifice_area", "stroke_volume",      "regurgitant_fraction",       "peak_leaflet_stress"};

inline std::string card(std::string_view figure, std::string_view unit, std::string_view caption) {
  return fmt::format("<div><b>{}{}</b>{}</div>", figure,
                     unit.empty() ? "" : fmt::format(" <small>{}</small>", escape(unit)), escape(caption));
}

inline std::string result_card(const Record& record, const std::string& name) {
  const Scale scale = scale_of(record.about.units, name);
  const double value = scale.factor * record.results.at(name);
  const bool rounded = record.about.units.clinical && std::abs(value) < 999;
  return card(rounded ? fmt::format("{:.3g}", value) : figure_text(value), scale.unit, in_words(name));
}

/// A valve's main figures lead, and its others join the cost of the run in smaller cards.
inline std::string headlines(const Record& record) {
  std::string first;
  std::string second;
  for (const auto& comparison : record.comparisons) {
    if (const Verdict verdict = judge(record.history, comparison); verdict.error) {
      first +=
          card(fmt::format("{:.3g} %", 100 * *verdict.error), "",
               fmt::format("error in {} against the {}, {:g}\u00a0\u2264\u00a0t\u00a0\u2264\u00a0{:g}",
                           coapt::detail::join(comparison.columns, ", "), comparison.label, verdict.from, verdict.to));
    }
  }
  for (const std::string name : main_figures) {
    first += record.results.contains(name) ? result_card(record, name) : "";
  }
  for (const auto& [name, value] : record.results) {
    if (std::ranges::count(main_figures, name) == 0 && !name.ends_with("_mmHg")) {
      (record.valve || name == "flux_imbalance" ? second : first) += result_card(record, name);
    }
  }
  if (record.history.rows() > 0) {
    second +=
        card(count_text(record.history.rows()), "",
             "steps, to t = " + scale_of(record.about.units, "time").text(record.history.column("time").back(), 6));
  }
  std::int64_t unknowns = 0;
  for (const auto& [name, size] : record.statistics.sizes) {
    unknowns += name.ends_with("unknowns") ? size : 0;
  }
  second += unknowns > 0 ? card(count_text(unknowns), "", "unknowns") : "";
  second += card(duration_text(record.wall_seconds), "",
                 fmt::format("on {} thread{}", record.threads, record.threads == 1 ? "" : "s"));
  return fmt::format("<div class=\"cards\">{}</div><div class=\"cards lesser\">{}</div>\n", first, second);
}

inline std::string histories(const Record& record) {
  std::string figures;
  for (const auto& column : record.history.names()) {
    figures += column != "time" && record.history.rows() > 0 ? charts(record, column) : "";
  }
  figures += strobe(record);
  return figures.empty()
             ? ""
             : fmt::format("<section><h2>Histories</h2><div class=\"columns-2\">\n{}</div></section>\n", figures);
}

inline std::string table_row(std::string_view name, std::string_view value) {
  return fmt::format("<tr><td>{}</td><td>{}</td></tr>\n", name, value);
}

inline std::string table(std::string_view heading, std::string_view rows) {
  return rows.empty() ? "" : fmt::format("<h3>{}</h3><table>\n{}</table>", heading, rows);
}

inline std::string side_by_side(const Record& record) {
  if (record.others.empty()) {
    return "";
  }
  std::string rows = "<tr><td></td>";
  for (const OtherRun& other : record.others) {
    rows += fmt::format("<td><b>{}</b></td>", escape(other.label));
  }
  rows += "<td><b>this run</b></td></tr>\n";
  for (const auto& [name, value] : record.results) {
    const Scale scale = scale_of(record.about.units, name);
    if (name.ends_with("_mmHg")) {
      continue;
    }
    rows += fmt::format("<tr><td>{}</td>", escape(scale.titled(in_words(name))));
    for (const OtherRun& other : record.others) {
      rows += fmt::format("<td>{}</td>",
                          figure_text(other.results.contains(name) ? scale.factor * other.results.at(name) : NAN));
    }
    rows += fmt::format("<td>{}</td></tr>\n", figure_text(scale.factor * value));
  }
  return fmt::format("<section><h2>Beside other runs</h2><div class=\"tables\"><table>\n{}</table></div></section>\n",
                     rows);
}

inline std::string tables(const Record& record) {
  const auto rows = [](const auto& figures, const auto& to_text) {
    std::string html;
    for (const auto& [name, value] : figures) {
      html += table_row(escape(in_words(name)), to_text(value));
    }
    return html;
  };
  std::string parameters;
  for (const auto& parameter : record.parameters) {
    if (std::holds_alternative<Container>(parameter.value)) {
      continue;
    }
    const std::string value = escape(to_text(parameter.value));
    parameters += table_row(escape(parameter.key),
                            parameter.value == parameter.fallback ? value : fmt::format("<b>{}</b>", value));
  }
  const Statistics& statistics = record.statistics;
  const std::string cost = rows(statistics.seconds, duration_text) +
                           table_row("whole run", duration_text(record.wall_seconds)) +
                           table_row("peak memory", count_text(record.peak_memory / 1'000'000) + " MB");
  return fmt::format(
      "<section><h2>Parameters and cost</h2><div class=\"columns-3 tables\"><div>{}</div><div>{}{}</div><div>{}{}</div>"
      "</div></section>\n",
      table("Parameters (bold if changed)", parameters), table("Sizes", rows(statistics.sizes, count_text)),
      table("Quality", rows(statistics.measures, figure_text)), table("Time and memory", cost),
      table("Work", rows(statistics.counts, count_text)));
}

/// What the files beside the report are in.
inline std::string units_note(const Units& units) {
  const auto* system = std::ranges::find(unit_systems, units.system, &UnitSystem::name);
  if (system == unit_systems.end()) {
    return units.system.empty() ? "" : " M, L and T are the run's own units of mass, length and time.";
  }
  return fmt::format(" Those files are in {}, {} and s.", system->length_name, units.system == "si" ? "kg" : "g");
}

inline std::string report(const Record& record) {
  const std::string surfaces = surface_pictures(record);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<header><p class="program">{2}</p><h1>{0}</h1><p>{3}</p></header>
{4}{5}{6}{7}{8}<footer>Coapt {9}. The numbers are in history.csv and summary.json; ParaView opens the .pvd files.{10}</footer>
</body>
</html>
)",
                     escape(record.about.title), style_sheet, escape(record.about.name),
                     escape(record.about.description), notices(record),
                     headlines(record) + overview(record) + (record.valve ? surfaces : "") + side_by_side(record),
                     histories(record), flow_pictures(record) + wall_pictures(record) + (record.valve ? "" : surfaces),
                     tables(record), version, units_note(record.about.units));
}

}  // namespace coapt::driver::detail
