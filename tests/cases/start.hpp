// A case from a template, in a folder of its own.
#pragma once

#include <map>

#include "support/restarts.hpp"

namespace support {

class Start {
 public:
  explicit Start(const std::string& name) {
    coapt::require(command({"new", name, scratch / "case"}) == 0, "no template");
  }

  /// Of `coapt`, with its exit status.
  int command(const std::vector<std::string>& words) const {  // NOLINT(modernize-use-nodiscard)
    return Process("coapt", words, scratch).wait();
  }

  [[nodiscard]] std::string file(const std::string& name = "case.json") const { return scratch / ("case/" + name); }
  [[nodiscard]] std::vector<std::string> words() const { return {"run", file()}; }
  [[nodiscard]] Execution run(const std::vector<std::string>& settings) const { return {"coapt", settings, words()}; }

  /// What `coapt check` says is wrong.
  [[nodiscard]] std::string refusal(const std::vector<std::string>& settings) const {
    std::vector<std::string> all{"check", file()};
    std::ranges::for_each(settings, [&](const auto& setting) { all.push_back("--set=" + setting); });
    return command(all) == 2 ? coapt::io::detail::read_text(scratch / "errors") : "";
  }

  coapt::testing::Scratch scratch;
};

/// The greatest difference in any column, over the greatest size of the columns whose names start alike. `factor` takes
/// a column of the first to the units of the second; zero leaves it out.
inline double difference(const coapt::post::Table& one, const coapt::post::Table& other,
                         const std::function<double(const std::string&)>& factor) {
  std::map<std::string, std::array<double, 2>> kinds;
  for (const auto& name : one.names()) {
    const auto first = one.column(name);
    const auto second = other.column(name);
    auto& [gap, size] = kinds[name.substr(0, name.find('_'))];
    for (std::size_t row = 0; row < first.size() && factor(name) != 0; ++row) {
      gap = std::max(gap, std::abs(factor(name) * first[row] - second.at(row)));
      size = std::max(size, std::abs(second[row]));
    }
  }
  double worst = 0;
  for (const auto& [kind, sums] : kinds) {
    worst = std::max(worst, sums[0] > 0 ? sums[0] / sums[1] : 0);
  }
  return worst;
}

}  // namespace support
