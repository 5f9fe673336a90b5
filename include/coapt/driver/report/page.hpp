// Puts the report together: one HTML page that needs no other file and no network.
#pragma once

#include <algorithm>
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

namespace coapt::driver::detail {

inline std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return escape(name);
}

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

inline std::string headlines(const Record& record) {
  const auto card = [](std::string_view figure, std::string_view caption) {
    return fmt::format("<div><b>{}</b>{}</div>", figure, caption);
  };
  std::string cards;
  for (const auto& comparison : record.comparisons) {
    if (const Verdict verdict = judge(record.history, comparison); verdict.error) {
      cards += card(fmt::format("{:.3g} %", 100 * *verdict.error),
                    escape(fmt::format("error in {} against the {}, {:g}\u00a0\u2264\u00a0t\u00a0\u2264\u00a0{:g}",
                                       coapt::detail::join(comparison.columns, ", "), comparison.label, verdict.from,
                                       verdict.to)));
    }
  }
  for (const auto& [name, value] : record.results) {
    cards += card(figure_text(value), in_words(name));
  }
  if (record.history.rows() > 0) {
    cards += card(count_text(record.history.rows()),
                  fmt::format("steps, to t = {:g}", record.history.column("time").back()));
  }
  std::int64_t unknowns = 0;
  for (const auto& [name, size] : record.statistics.sizes) {
    unknowns += name.ends_with("unknowns") ? size : 0;
  }
  cards += unknowns > 0 ? card(count_text(unknowns), "unknowns") : "";
  cards += card(duration_text(record.wall_seconds),
                fmt::format("on {} thread{}", record.threads, record.threads == 1 ? "" : "s"));
  return fmt::format("<div class=\"cards\">{}</div>\n", cards);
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
    rows += fmt::format("<tr><td>{}</td>", in_words(name));
    for (const OtherRun& other : record.others) {
      rows += fmt::format("<td>{}</td>", figure_text(other.results.contains(name) ? other.results.at(name) : NAN));
    }
    rows += fmt::format("<td>{}</td></tr>\n", figure_text(value));
  }
  return fmt::format("<section><h2>Beside other runs</h2><div class=\"tables\"><table>\n{}</table></div></section>\n",
                     rows);
}

inline std::string tables(const Record& record) {
  const auto rows = [](const auto& figures, const auto& to_text) {
    std::string html;
    for (const auto& [name, value] : figures) {
      html += table_row(in_words(name), to_text(value));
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

inline std::string report(const Record& record) {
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
{4}{5}{6}{7}{8}<footer>Coapt {9}. The numbers are in history.csv and summary.json; ParaView opens the .pvd files.</footer>
</body>
</html>
)",
                     escape(record.about.title), style_sheet, escape(record.about.name),
                     escape(record.about.description), notices(record), headlines(record) + side_by_side(record),
                     histories(record), flow_pictures(record) + wall_pictures(record) + surface_pictures(record),
                     tables(record), version);
}

}  // namespace coapt::driver::detail
