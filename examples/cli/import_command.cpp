// The bodies of what import_command.hpp declares.
#include "cli/import_command.hpp"

#include "cli/imported_case.hpp"
#include "coapt/cases/keys/schema.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/io/file.hpp"

namespace coapt::cli {

void import_model(const MeshCall& call, const std::string& user_material) {
  require(user_material.empty() || user_material == "trivalve", "--user-material knows only trivalve, not '{}'",
          user_material);
  const io::AbaqusModel model = io::read_abaqus(call.source, {.trivalve = !user_material.empty()});
  const ImportedCase imported(model);
  std::map<std::string, std::string> files = imported.tables();
  files["case.json"] = imported.keys().dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  files["case.schema.json"] = cases::detail::schema();
  for (const auto& [name, mesh] : imported.meshes()) {
    files[name] = io::detail::encode_mesh(mesh, name).bytes;
  }
  const std::filesystem::path folder = call.target;
  std::ranges::for_each(files, [&](const auto& file) { call.require_free(folder / file.first); });
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  require(!failure, "cannot make the folder {}: {}", folder.string(), failure.message());
  std::ranges::for_each(files, [&](const auto& file) { io::detail::write_file(folder / file.first, file.second); });

  std::ranges::for_each(model.left_out, [](const std::string& line) { fmt::print("Not taken: {}\n", line); });
  if (imported.meshes().contains("chordae.vtu")) {
    fmt::print("The trusses have become chordae, which bear tension only.\n");
  }
  fmt::print("Wrote {} in {}, in the model's own units. Run it with:\n  coapt run {}\n",
             coapt::detail::listed(files, [](const auto& file) { return file.first; }), folder.string(),
             (folder / "case.json").string());
}

}  // namespace coapt::cli
