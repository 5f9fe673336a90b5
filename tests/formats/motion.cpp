// Motions from series of files.
#include "coapt/formats/motion/motion.hpp"

#include <doctest/doctest.h>

#include <functional>

#include "coapt/formats/to_mesh.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/io/pvd.hpp"
#include "coapt/mesh/editing/renumber.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/capture.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace {
namespace recorded {

using namespace coapt;
using testing::has_text;
using testing::refusal;

Vec<3> swelling(const Vec<3>& x, double time) { return time * Vec<3>(0.2 * x.y(), 0.1 * x.x() * x.z(), 0.3); }

/// A box that swells at a steady rate, in files at t = 0, 1 and 2.
struct Film {
  using Edit = std::function<void(io::MeshData&, int)>;

  Mesh<Tetrahedron> box = mesh::box<Tetrahedron>({0, 0, 0}, {1.1, 0.7, 0.9}, {3, 2, 2});
  testing::Scratch scratch;

  [[nodiscard]] std::vector<io::TimedFile> write(const std::string& array, bool moved, const Edit& edit = {},
                                                 const std::string& extension = ".vtu") const {
    std::vector<io::TimedFile> series;
    for (int frame = 0; frame < 3; ++frame) {
      io::MeshData data = io::mesh_data(box);
      io::DataArray shifts{array, 3, {}};
      for (io::Point& x : data.points) {
        const Vec<3> shift = swelling(Vec<3>(x.data()), frame);
        shifts.values.insert(shifts.values.end(), shift.begin(), shift.end());
        Vec<3>::Map(x.data()) += (moved ? 1 : 0) * shift;
      }
      data.point_arrays.assign(array.empty() ? 0 : 1, shifts);
      if (edit) {
        edit(data, frame);
      }
      series.push_back({static_cast<double>(frame), scratch / fmt::format("frame{}{}", frame, extension)});
      io::write_mesh(series.back().path, data);
    }
    return series;
  }

  /// Between the files, on a mesh that is numbered otherwise.
  [[nodiscard]] double error(const std::vector<io::TimedFile>& series, const io::MotionOptions& options = {}) const {
    const auto other = mesh::renumbered(box);
    const io::RecordedMotion motion(series, other, options);
    const std::vector<int> tagged = options.tags.empty() ? std::vector<int>{} : other.nodes(options.tags[0]);
    double worst = 0;
    for (int node = 0; node < other.node_count(); ++node) {
      const Vec<3>& x = other.points()[node];
      if (tagged.empty() || std::ranges::count(tagged, node) > 0) {
        worst = std::max({worst, (motion(x, 0.3) - swelling(x, 0.3)).norm(), (motion(x, 2) - swelling(x, 2)).norm()});
      }
    }
    return worst;
  }

  [[nodiscard]] std::string refused(const std::vector<io::TimedFile>& series,
                                    const io::MotionOptions& options = {}) const {
    return refusal([&] { return error(series, options); });
  }
};

TEST_CASE("a motion is the same from an array on points at rest or moved, and from the points alone") {
  const Film film;
  CHECK(film.error(film.write("Displacement", false)) < 1e-14);
  CHECK(film.error(film.write("displacement", true)) < 1e-14);
  CHECK(film.error(film.write("u", false, {}, ".msh")) < 1e-14);
  CHECK(film.error(film.write("", true, {}, ".mesh")) < 1e-14);
  CHECK(film.error(film.write("", true, {}, ".stl"), {.tags = {"top"}}) < 1e-14);
  CHECK(film.error(film.write("DISPLACEMENT", true, {}, ".vtp"), {.tags = {"top"}}) < 1e-14);
}

TEST_CASE("a motion's files may be in single precision, in other units and each in an order of its own") {
  const Film film;
  const auto edit = [](io::MeshData& data, int frame) {
    const auto rounded = [](double& value) { value = static_cast<float>(1000 * value); };
    std::ranges::for_each(data.points, [&](io::Point& x) { std::ranges::for_each(x, rounded); });
    std::ranges::for_each(data.point_arrays[0].values, rounded);
    const int count = static_cast<int>(data.points.size());
    std::ranges::rotate(data.points, data.points.begin() + frame);
    std::ranges::rotate(data.point_arrays[0].values, data.point_arrays[0].values.begin() + 3 * frame);
    std::ranges::for_each(data.cells.corners(), [&](int& corner) { corner = (corner + count - frame) % count; });
  };
  const auto series = film.write("d", true, edit);
  CHECK(film.error(series, {.scale = 1e-3}) < 1e-7);
  CHECK(has_text(film.refused(series), "it measures 1584 across and those nodes 1.584, so it may need a 'scale'"));
}

TEST_CASE("a vector of another quantity is not taken for a displacement") {
  const Film film;
  const auto with = [](const std::string& name) {
    return [name](io::MeshData& data, int /*frame*/) {
      data.point_arrays.push_back({name, 3, std::vector<double>(3 * data.points.size(), 1)});
    };
  };
  CHECK(film.error(film.write("", true, with("wall_shear"))) < 1e-14);
  CHECK(film.error(film.write("", true, with("v")), {.array = ""}) < 1e-14);
  CHECK(film.error(film.write("u", false, with("Velocity"))) < 1e-14);
  CHECK(film.error(film.write("u", false, with("v")), {.array = "u"}) < 1e-14);
  CHECK(has_text(film.refused(film.write("u", false, with("v"))), "may be the displacement: u, v"));
}

TEST_CASE("a series that Coapt wrote moves a wall in 2D, which rests exactly between equal frames and repeats") {
  const testing::Scratch scratch;
  const auto square = mesh::rectangle<Triangle>({0, 0}, {1, 1}, {4, 4});
  {
    io::PvdWriter writer(scratch / "solid.pvd");
    for (const auto& [time, lift] : {std::pair{0.0, 0.0}, {0.1, 0.25}, {0.3, 0.25}, {0.5, 0.1}}) {
      const Nodal<2> shifts = Vec<2>(0, lift).replicate(1, square.node_count());
      post::Snapshot frame = post::snapshot(square, {post::field("displacement", shifts)});
      std::ranges::for_each(frame.points, [by = lift](auto& x) { x[1] += by; });
      writer.write(time, frame);
    }
  }
  const auto series = io::read_pvd(scratch / "solid.pvd");
  const io::RecordedMotion once(series, square, {.tags = {"top"}});
  const io::RecordedMotion cycle(series, square, {.tags = {"top"}, .period = 0.8});
  CHECK(once({0.5, 1}, 0.17) == Vec<2>(0, 0.25));
  CHECK(cycle({0.5, 1}, 8.22) == Vec<2>(0, 0.25));
  CHECK(cycle({0.5, 1}, 2.1).y() == approx(0.1));
  CHECK(has_text(refusal([&] { return once({0.5, 1}, 0.51); }), "from t = 0 to 0.5, and do not cover t = 0.51"));
  CHECK(has_text(refusal([&] { once.require_covers(-1, 0.2); }), "do not cover t = -1"));
  CHECK(has_text(refusal([&] { return once({0.5, 0}, 0); }), "no node at (0.5, 0)"));
  CHECK(has_text(refusal([&] { io::RecordedMotion(series, square, {.periodic = true}); }), "do not close a cycle"));
}

TEST_CASE("files that do not fit the mesh or each other are refused") {
  const Film film;
  const auto in_frame = [](int which, const std::function<void(io::MeshData&)>& change) {
    return [=](io::MeshData& data, int frame) { frame == which ? change(data) : void(); };
  };
  const auto astray = in_frame(1, [](io::MeshData& data) { data.points[0][0] += 0.02; });
  const auto bare = [](io::MeshData& data) { data.point_arrays.clear(); };
  const auto broken = in_frame(2, [](io::MeshData& data) { data.point_arrays[0].values[4] = NAN; });
  const auto longer = in_frame(1, [](io::MeshData& data) { data.points.push_back({}); });
  const auto mixed = in_frame(1, [](io::MeshData& data) { std::swap(data.cells[0][0], data.cells[0][1]); });
  CHECK(has_text(film.refused(film.write("u", true, astray)),
                 "frame1.vtu does not match the mesh: it has no point at 1 "));
  CHECK(has_text(film.refused(film.write("u", false, in_frame(2, bare))), "frame2.vtu has no point array 'u'"));
  CHECK(has_text(film.refused(film.write("u", false, in_frame(0, bare))), "the array 'u', which"));
  CHECK(has_text(film.refused(film.write("u", false, broken)), "frame2.vtu: the array 'u' is not finite"));
  CHECK(has_text(film.refused(film.write("u", true, broken)), "frame2.vtu: the array 'u' is not finite"));
  CHECK(has_text(film.refused(film.write("", true, longer)), "frame1.vtu has 37 points, but"));
  CHECK(has_text(film.refused(film.write("", true, mixed)), "number their points alike"));
  CHECK(has_text(film.refused(film.write("", false)), "move nothing"));
  CHECK(has_text(film.refused(film.write("", true, {}, ".stl")), "give the 'tags'"));
  auto series = film.write("u", false);
  series[2].time = 1;
  CHECK(has_text(film.refused(series), "the times must increase"));
}

TEST_CASE("a list of files is read as Windows saves it, and its mistakes are named by their line") {
  const testing::Scratch scratch;
  std::filesystem::create_directory(scratch / "a & b");
  const std::string file = scratch.put("a & b/0.vtu", "");
  const auto list = [&](const std::string& second) {
    return scratch.put("list.pvd",
                       "\xEF\xBB\xBF<?xml version='1.0'?>\r\n<VTKFile type='Collection'><Collection><!-- beats -->\r\n"
                       "<DataSet timestep=' 1E-1 ' group='' part='0' file='a &amp; b\\0.vtu'/>\r\n<DataSet " +
                           second + "/></Collection></VTKFile>");
  };
  const auto series = io::read_pvd(list("timestep='2' file='" + io::detail::escape(file) + "'"));
  REQUIRE(series.size() == 2);
  CHECK((series[0].time == 0.1 && series[1].time == 2 && series[0].path == file && series[1].path == file));
  for (const auto& [entry, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"file='x'", "line 4: this <DataSet> has no timestep"},
           {"timestep='0,2'", "decimal point"},
           {"timestep='0'", "the times must increase, but 0 comes after 0.1"},
           {"timestep='0.1' part='1'", "merge the parts"},
           {"timestep='1'", "names no file"},
           {"timestep='1' file='1.vtu'", "there is no file"},
           {"timestep='1", "not well-formed"}}) {
    const std::string path = list(entry);
    CHECK_MESSAGE(has_text(refusal([&] { return io::read_pvd(path); }), cause), entry);
  }
  CHECK(has_text(refusal([&] { return io::read_pvd(scratch.put("none.pvd", "<VTKFile/>")); }), "<Collection>"));
}

}  // namespace recorded
}  // namespace
