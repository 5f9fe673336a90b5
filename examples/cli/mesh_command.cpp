// `coapt mesh`: describes and converts mesh files.
#include "mesh_command.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string_view>
#include <system_error>
#include <vector>

#include "coapt/formats/read.hpp"
#include "coapt/formats/survey.hpp"
#include "coapt/formats/write.hpp"

namespace coapt::cli {

namespace {

using MeshJson = nlohmann::ordered_json;

MeshJson describe_arrays(const std::vector<io::DataArray>& arrays) {
  MeshJson list = MeshJson::array();
  for (const io::DataArray& array : arrays) {
    list.push_back({{"name", array.name}, {"components", array.components}});
  }
  return list;
}

MeshJson describe_mesh(const io::MeshData& data, const io::Survey& survey) {
  MeshJson cells = MeshJson::object();
  for (const io::detail::ShapeFacts& kind : io::detail::cell_shapes) {
    if (data.cells.count(kind.shape) > 0) {
      cells[std::string(kind.name)] = data.cells.count(kind.shape);
    }
  }
  MeshJson tags = MeshJson::array();
  for (const io::Tag& tag : data.tags) {
    const io::TagExtent extent = io::extent(data, tag);
    tags.push_back({{"name", tag.label()},
                    {"number", tag.number ? MeshJson(*tag.number) : MeshJson()},
                    {"dimension", tag.dim},
                    {"cells", tag.cells.size()},
                    {"measure", extent.measure},
                    {"centre", extent.centre}});
  }
  const auto [low, high] = data.bounds();
  return {{"file", data.source},
          {"format", data.format},
          {"dimension", data.dim()},
          {"points", data.points.size()},
          {"cells", cells},
          {"bounding_box", {{"min", low}, {"max", high}}},
          {"tags", tags},
          {"tag_array", data.tag_array},
          {"point_arrays", describe_arrays(data.point_arrays)},
          {"cell_arrays", describe_arrays(data.cell_arrays)},
          {"quality",
           {{"min", survey.least_quality},
            {"mean", survey.mean_quality},
            {"worst_at", survey.worst_place},
            {"poor_cells", survey.poor_cells},
            {"inside_out", survey.inside_out},
            {"measure", survey.measure},
            {"shortest_edge", survey.shortest_edge},
            {"longest_edge", survey.longest_edge},
            {"unused_points", survey.unused_points},
            {"parts", survey.parts},
            {"boundary_sides", survey.boundary_sides},
            {"branching_sides", survey.branching_sides}}},
          {"notices", data.notices}};
}

/// Without the round-off that a mean leaves where it should be zero.
io::Point rounded(io::Point x, const io::MeshData& data) {
  const auto [low, high] = data.bounds();
  for (int i = 0; i < 3; ++i) {
    x[i] = std::abs(x[i]) < 1e-10 * (high[i] - low[i]) ? 0 : x[i];
  }
  return x;
}

void print_row(std::string_view title, std::string_view text) { fmt::print("{:<14}{}\n", title, text); }

/// One a line, with the title before the first.
void print_rows(std::string_view title, const std::vector<std::string>& rows) {
  print_row(title, rows.empty() ? "none" : rows[0]);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    print_row("", rows[i]);
  }
}

void print_arrays(std::string_view title, const std::vector<io::DataArray>& arrays) {
  std::vector<std::string> rows;
  for (const io::DataArray& array : arrays) {
    rows.push_back(array.components == 1 ? array.name
                                         : fmt::format("{} ({} components)", array.name, array.components));
  }
  print_rows(title, rows);
}

constexpr std::array<std::string_view, 4> measure_names{"", "length", "area", "volume"};

void print_tags(const io::MeshData& data) {
  std::vector<std::string> rows;
  for (const io::Tag& tag : data.tags) {
    const io::TagExtent extent = io::extent(data, tag);
    rows.push_back(fmt::format("{}{}: dimension {}, cells {}, {}centre {}", tag.label(),
                               tag.number && !tag.name.empty() ? fmt::format(" ({})", *tag.number) : "", tag.dim,
                               tag.cells.size(),
                               tag.dim == 0 ? "" : fmt::format("{} {:g}, ", measure_names[tag.dim], extent.measure),
                               io::detail::place_text(rounded(extent.centre, data))));
  }
  print_rows("tags", rows);
  if (!data.tag_array.empty()) {
    print_row("tags from", data.tag_array);
  }
}

void print_mesh(const io::MeshData& data, const io::Survey& survey) {
  print_row("file", data.source);
  print_row("format", data.format);
  print_row("points", fmt::format("{}{}", data.points.size(),
                                  survey.unused_points > 0 ? fmt::format(" ({} unused)", survey.unused_points) : ""));
  std::vector<std::string> cells;
  for (const io::detail::ShapeFacts& kind : io::detail::cell_shapes) {
    if (data.cells.count(kind.shape) > 0) {
      cells.push_back(fmt::format("{}: {}", kind.name, data.cells.count(kind.shape)));
    }
  }
  print_rows("cells", cells);
  const auto [low, high] = data.bounds();
  print_row("bounding box", fmt::format("[{:g}, {:g}] x [{:g}, {:g}] x [{:g}, {:g}]", low[0], high[0], low[1], high[1],
                                        low[2], high[2]));
  print_tags(data);
  print_arrays("point arrays", data.point_arrays);
  print_arrays("cell arrays", data.cell_arrays);
  if (survey.longest_edge > 0) {
    print_row(measure_names[data.dim()], fmt::format("{:g}", survey.measure));
    print_row("edges", fmt::format("from {:g} to {:g} long", survey.shortest_edge, survey.longest_edge));
    print_row("connection", fmt::format("parts {}, sides on the boundary {}, sides of more than two cells {}",
                                        survey.parts, survey.boundary_sides, survey.branching_sides));
    print_rows("quality", {fmt::format("scaled Jacobian: mean {:.3g}, least {:.3g} at {}", survey.mean_quality,
                                       survey.least_quality, io::detail::place_text(survey.worst_place)),
                           fmt::format("cells below {}: {}; cells stored inside out: {}", io::Survey::poor,
                                       survey.poor_cells, survey.inside_out)});
  }
  print_rows("notices", data.notices);
}

}  // namespace

void mesh_info(const MeshCall& call) {
  io::MeshData data = io::read_mesh(call.source, call.options);
  try {
    static_cast<void>(data.main_type());
  } catch (const InputError& refusal) {
    data.notices.emplace_back(refusal.what());
  }
  const io::Survey survey = io::survey(data);
  if (call.json) {
    fmt::print("{}\n", describe_mesh(data, survey).dump(2, ' ', false, MeshJson::error_handler_t::replace));
  } else {
    print_mesh(data, survey);
  }
}

void mesh_convert(const MeshCall& call) {
  const std::string& target = call.target;
  io::mesh_extension(target);
  call.require_free(target);
  std::error_code ignored;
  const auto folder = std::filesystem::absolute(target).parent_path();
  require(std::filesystem::is_directory(folder, ignored), "cannot write {}: there is no folder {}", target,
          folder.string());
  const io::MeshData data = io::read_mesh(call.source, call.options);
  for (const auto& notices : {data.notices, io::write_mesh(target, data)}) {
    for (const std::string& notice : notices) {
      fmt::print("Notice: {}\n", notice);
    }
  }
  fmt::print("Wrote {}\n", target);
}

}  // namespace coapt::cli
