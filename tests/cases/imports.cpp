// Cases from Abaqus inputs, and materials from tests.
#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "formats/abaqus_models.hpp"
#include "support/approx.hpp"

namespace imports {

using coapt::testing::has_text, coapt::testing::Scratch;
using support::Execution, support::Process;

std::string said(const Scratch& scratch, const char* stream) { return coapt::io::detail::read_text(scratch / stream); }

TEST_CASE("an imported shell on trusses and an imported solid run to their exact displacements") {
  for (const auto& [model, moved] :
       {std::pair{abaqus_models::raft, 0.07}, {abaqus_models::cube, 1e-5 * std::sqrt(1.125)}}) {
    const Scratch scratch;
    const std::vector<std::string> words{"import", scratch.put("model.inp", model), "--out", scratch / "case"};
    REQUIRE(Process("coapt", words, scratch).wait() == 0);
    CHECK(has_text(said(scratch, "output"), "*Output") == has_text(model, "*Output"));
    const Execution run("coapt", {}, {"run", scratch / "case/case.json"});
    REQUIRE(run.status() == 0);
    CHECK(run.history().column("max_displacement").back() == approx(moved).epsilon(1e-4));
    scratch.put("case/case.json", "mine");
    CHECK(Process("coapt", words, scratch).wait() == 2);
    CHECK(coapt::io::detail::read_text(scratch / "case/case.json") == "mine");
  }
}

TEST_CASE("an import that is refused writes nothing") {
  const Scratch scratch;
  const std::string model = scratch.put("model.inp", abaqus_models::raft + "*Tie, name=Knot\n");
  CHECK(Process("coapt", {"import", model, "--out", scratch / "case"}, scratch).wait() == 2);
  CHECK(has_text(said(scratch, "errors"), "*Tie"));
  CHECK(!std::filesystem::exists(scratch / "case"));
}

TEST_CASE("coapt fit finds a modulus in tables of any form, and gives a material that a case takes") {
  const auto table = [](const std::string& header, const std::function<std::string(double, double)>& row) {
    std::string text = header + "\n";
    for (const double s : {1.1, 1.2, 1.3, 1.5}) {
      text += row(s, 250 * (s - 1 / (s * s))) + "\n";
    }
    return text;
  };
  const support::Start valve("valve");
  for (const std::string& text :
       {table("Stretch,Stress K Pa", [](double s, double p) { return fmt::format("{},{}", s, p); }),
        table("A test\n\nTrue Stress (MPa);Strain [%]",
              [](double s, double p) { return fmt::format("{};{}", p * s / 1000, 100 * (s - 1)); }),
        table("Direction\tStretch\tStress (Pa)\tRemarks", [](double s, double p) {
          return fmt::format("{}\t{}\t{}\tchecked", s > 1.25 ? "Radial" : "circ", s, 1000 * p);
        })}) {
    CAPTURE(text);
    const Scratch& scratch = valve.scratch;
    REQUIRE(valve.command({"fit", scratch.put("<q>.csv", text), "--model", "neo_hookean", "--out", scratch / "fit"}) ==
            0);
    const auto fit = nlohmann::json::parse(said(scratch, "fit/<q>_neo_hookean.json"));
    CHECK(fit.at("constants").at("shear") == approx(250e3).epsilon(1e-6));
    CHECK(!has_text(said(scratch, "fit/<q>_neo_hookean.html"), "<q>"));
    CHECK(valve.refusal({"solid.material=" + fit.at("material").dump()}).empty());
  }
  CHECK(valve.command({"fit", valve.scratch.put("bad.csv", "a,b\n1,2\n"), "--model", "neo_hookean"}) == 2);
}

}  // namespace imports
