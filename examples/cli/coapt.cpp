// The `coapt` command, for people who have a mesh and no wish to write C++.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <exception>
#include <iostream>
#include <new>
#include <span>
#include <string>
#include <vector>

#include "cli/fit_command.hpp"
#include "cli/import_command.hpp"
#include "cli/mesh_command.hpp"
#include "cli/new_command.hpp"
#include "cli/run_command.hpp"
#include "cli/vessel_command.hpp"
#include "coapt/cases/case.hpp"
#include "coapt/cases/keys/schema.hpp"
#include "coapt/driver/parameters/spelling.hpp"
#include "coapt/driver/report/page.hpp"
#include "coapt/driver/run/launch.hpp"
#include "coapt/post/fit/tissue.hpp"

using namespace coapt;

namespace {

int check(const driver::detail::CommandLine& line) {
  if (!line.file) {
    throw InputError("'coapt check' needs a case file");
  }
  driver::Parameters keys(line.settings);
  const cases::detail::Case given(keys, *line.file);
  keys.close();
  for (const auto& notice : given.notices()) {
    std::cerr << "coapt: warning: " << notice << '\n';
  }
  given.try_start();
  const cases::detail::Simulation& simulation = given.simulation();
  for (const auto& [topic, message] : simulation.model.statistics().warnings) {
    std::cerr << "coapt: warning: " << message << '\n';
  }
  std::string text = coapt::detail::join(simulation.description, "\n") + "\n";
  for (const auto& [name, size] : simulation.model.statistics().sizes) {
    text += name.ends_with("unknowns") ? fmt::format("{}: {}\n", driver::detail::in_words(name), size) : "";
  }
  const driver::Schedule& schedule = simulation.schedule;
  text += fmt::format("steps: {:.0f} of {:g}, with a frame every {}\nestimated memory: {:.0f} MB\n{} is valid\n",
                      std::ceil(schedule.end / schedule.step - 1e-6), schedule.step, schedule.output_every,
                      simulation.memory / 1e6, line.file->string());
  std::cout << (line.quiet ? "" : text);
  return 0;
}

/// `coapt run` and `coapt check` leave their words to the parser that every program has.
int solve(const CLI::App& command, std::span<const char* const> words) {
  const driver::detail::Usage usage{.program = "coapt " + command.get_name(),
                                    .file = "CASE.json",
                                    .results = "results/CASE",
                                    .runs = command.get_name() == "run"};
  const std::vector<std::string> rest(words.begin() + 1, words.end());
  const auto help =
      std::ranges::find_if(rest, [](const std::string& word) { return word == "--help" || word == "-h"; });
  if (help != rest.end()) {  // It is answered here, since the keys of a case cannot be listed without the case.
    std::cout << command.get_description() << '\n'
              << driver::detail::parse_command_line({help, 1}, usage).help.value_or("")
              << (usage.runs ? "On N ranks: mpirun -n N coapt run CASE.json [OPTIONS] [PETSC_OPTION]...\n" : "");
    return 0;
  }
  return usage.runs ? cli::run_command(words) : check(driver::detail::parse_command_line(rest, usage));
}

/// CLI11's own check lets NaN pass, and its message spells out the largest double.
std::string fault_of_positive(const std::string& word) {
  return io::detail::to_number(word) > 0 ? "" : fmt::format("must be a positive number, not '{}'", word);
}

CLI::Option* add_text(CLI::App& command, const std::string& flag, auto& value, const std::string& placeholder,
                      const std::string& description) {
  return command.add_option(flag, value, description)->option_text(placeholder)->check(driver::detail::fault_of_value);
}

/// Each action reads one mesh, which its help calls `file`.
CLI::App& add_action(CLI::App& mesh, cli::MeshCall& call, const std::string& name, const std::string& file,
                     const std::string& description) {
  CLI::App& action = *mesh.add_subcommand(name, description);
  action.add_option(file, call.source, "The file to read")->required()->option_text(" ");
  add_text(action, "--scale", call.options.scale, "F", "Multiply the coordinates by F, such as 0.001 from mm to m")
      ->check(fault_of_positive);
  return action;
}

void add_mesh(CLI::App& app, cli::MeshCall& call, cli::VesselCall& vessel_call) {
  CLI::App& mesh = *app.add_subcommand("mesh", "Describe or convert a mesh, or mesh an imaged vessel");
  mesh.footer(
      "The extension gives the format: .msh (Gmsh), .mesh and .meshb (Medit), .vtu, .vtp and .vtk (VTK), .stl, or .inp "
      "(Abaqus), which is only read.");
  mesh.callback(
      [&] { require(!mesh.get_subcommands().empty(), "'coapt mesh' needs an action: info, convert or vessel"); });

  CLI::App& info = add_action(mesh, call, "info", "FILE", "List what a mesh holds, and measure its quality");
  info.add_flag("--json", call.json, "Print the same as JSON");
  info.callback([&] { cli::mesh_info(call); });

  CLI::App& convert = add_action(mesh, call, "convert", "IN", "Write a mesh in another format, and say what is lost");
  convert.add_option("OUT", call.target, "The file to write")->required()->option_text(" ");
  convert.callback([&] { cli::mesh_convert(call); });

  CLI::App& vessel = add_action(mesh, call, "vessel", "SURFACE", "Mend an imaged surface, and mesh its wall and lumen");
  vessel.footer("It writes wall.msh, lumen.msh, mesh.json, and a case.json of a pressure wave.");
  io::VesselOptions& options = vessel_call.options;
  add_text(vessel, "--out", call.target, "DIR", "The folder to write to (required)")->required();
  add_text(vessel, "--around", options.around, "N",
           "The cells round a vessel, smaller where it bends more (default: 28, or as the volume needs)");
  add_text(vessel, "--size", options.size, "H", "One length for all edges instead, after scaling")
      ->check(fault_of_positive);
  vessel
      .add_option_function<std::array<double, 3>>(
          "--inlet",
          [&](const std::array<double, 3>& x) {
            options.inlet = Vec<3>{x[0], x[1], x[2]};
            require(options.inlet->allFinite(), "--inlet must be three finite numbers, such as 1.5,0,-2");
          },
          "The end nearest to this place, after scaling, is the inlet (default: the largest end)")
      ->delimiter(',')
      ->type_name("X,Y,Z");
  add_text(vessel, "--unit", vessel_call.unit, "UNIT",
           "Of the scaled surface, for case.json: m, cm, mm or um (default: guessed from the inlet)");
  add_text(vessel, "--gmsh", options.gmsh, "PROGRAM", "Gmsh, which makes the tetrahedra (default: gmsh, on the PATH)");
  vessel.callback([&] { cli::mesh_vessel(call, vessel_call); });

  for (CLI::App* action : {&info, &convert}) {
    add_text(*action, "--tag-array", call.options.tag_array, "NAME", "Take the tags from this array of whole numbers");
  }
  for (CLI::App* action : {&convert, &vessel}) {
    action->add_flag("--overwrite", call.overwrite, "Replace files that exist");
  }
}

void add_new(CLI::App& app, std::string& name, std::string& folder) {
  CLI::App& command = *app.add_subcommand("new", "Write a working case to start from; 'coapt new' lists the templates");
  CLI::Option* chosen = command.add_option("TEMPLATE", name, "One of those below")->option_text(" ");
  chosen->needs(command.add_option("DIR", folder, "The folder to write to")->option_text(" "));
  command.footer(cli::list_templates());
  command.callback([&, chosen] {
    if (chosen->empty()) {
      throw CLI::CallForHelp();
    }
    cli::new_case(name, folder);
  });
}

void add_import(CLI::App& app, cli::MeshCall& call, std::string& user_material) {
  CLI::App& command =
      *app.add_subcommand("import", "Write a case and its meshes from an Abaqus input, and list what was not taken");
  command.add_option("MODEL", call.source, "The .inp file to read")->required()->option_text(" ");
  add_text(command, "--out", call.target, "DIR", "The folder to write to (required)")->required();
  add_text(command, "--user-material", user_material, "LAW",
           "What a user's subroutine holds: trivalve, for the Texas TriValve's");
  command.add_flag("--overwrite", call.overwrite, "Replace files that exist");
  command.callback([&] { cli::import_model(call, user_material); });
}

void add_fit(CLI::App& app, cli::FitCall& call) {
  CLI::App& command = *app.add_subcommand("fit", "Fit a tissue's law to biaxial or uniaxial tests, and plot it");
  command
      .add_option("TESTS", call.source, "A table of stretch and stress: for one axis, for both, or with a direction")
      ->required()
      ->option_text(" ");
  add_text(command, "--model", call.model, "NAME", "One of those below (required)")->required();
  add_text(command, "--stress", call.stress, "KIND",
           "nominal, cauchy or second_piola (default: as the header says, or nominal)");
  command.add_flag("--equibiaxial", call.equibiaxial,
                   "The axis that a row leaves out bore the same stress (default: none)");
  add_text(command, "--fix", call.fixed, "NAME=VALUE", "Keep a constant at a value, in Pa if the table has a unit")
      ->allow_extra_args(false);
  add_text(command, "--out", call.folder, "DIR", "The folder to write to (default: results/fit)");
  command.footer("Models: " + coapt::detail::join(post::tissue_models(), ", "));
  command.callback([&] { cli::fit_tissue(call); });
}

int dispatch(std::span<const char* const> words) {
  const std::string first = words.empty() ? "" : words[0];
  if (const auto launch = driver::detail::launch(); launch && launch->ranks > 1 && first != "run") {
    return launch->refuse("coapt", "only 'coapt run' takes more than one");
  }
  std::string name;
  std::string folder;
  cli::MeshCall call;
  cli::VesselCall vessel_call;
  cli::FitCall fit_call;
  CLI::App app("Coapt solves blood flow and the structures in it.", "coapt");
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", fmt::format("Coapt {}", version));
  add_new(app, name, folder);
  app.add_subcommand("check", "Validate a case and its meshes, try its first step, and print its sizes");
  app.add_subcommand("run", "Run a case, alone or under mpirun");
  add_mesh(app, call, vessel_call);
  add_import(app, call, name);
  add_fit(app, fit_call);
  app.add_subcommand("schema", "Print the JSON Schema of case files")->callback([] {
    std::cout << cases::detail::schema();
  });
  app.footer("'coapt SUBCOMMAND --help' describes each.");
  if (first.empty() || first == "help") {
    (first.empty() ? std::cerr : std::cout) << app.help();
    return first.empty() ? 2 : 0;
  }
  if (first == "run" || first == "check") {
    return solve(*app.get_subcommand(first), words);
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::Success& answer) {
    return app.exit(answer);
  } catch (const CLI::ParseError& error) {
    require(!app.get_subcommands().empty(), "unknown command '{}'; the nearest is '{}'", first,
            driver::detail::nearest(first,
                                    {"run", "check", "new", "mesh", "import", "fit", "schema", "--help", "--version"}));
    throw InputError(fmt::format("{}; --help describes the arguments", error.what()));
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return dispatch(std::span<const char* const>(argv, argc).subspan(argc > 0 ? 1 : 0));
  } catch (const std::exception& error) {
    const auto [status, message] = driver::detail::verdict_on(error);
    std::cerr << "coapt: error: " << message << '\n';
    return status;
  }
}
