// A libFuzzer target for the readers. The first byte picks the format, and the rest is the file.
//
// Any input is either refused with an InputError, or gives a mesh that can be surveyed and mended, and that reads back
// from what each writer makes of it.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "coapt/cases/language/expression.hpp"
#include "coapt/cases/language/units.hpp"
#include "coapt/core/state.hpp"
#include "coapt/driver/parameters/settings.hpp"
#include "coapt/driver/report/album.hpp"
#include "coapt/driver/units/tissue_tests.ipp"
#include "coapt/formats/abaqus.ipp"
#include "coapt/formats/editing/faces.hpp"
#include "coapt/formats/editing/mend.hpp"
#include "coapt/formats/editing/merge.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/formats/survey.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/io/csv_reader.hpp"

namespace {

/// Nothing if the work is refused.
template <std::invocable Work>
auto unless_refused(const Work& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const coapt::InputError&) {
    return std::nullopt;
  }
}

std::string fuzzed_name(std::size_t choice) {
  return "fuzzed" + std::string(coapt::io::mesh_extensions[choice % coapt::io::mesh_extensions.size()]);
}

constexpr int first_other = 128;
constexpr int others = 7;

/// What is not a mesh.
bool read_other(int kind, const std::string& text) {
  using namespace coapt;
  driver::detail::Frame frame;
  if (kind == 0) {
    io::detail::CsvParser("fuzzed", std::string(io::detail::decode_text(text, "fuzzed"))).parse();
  } else if (kind == 1) {
    driver::detail::parse_settings(text, "fuzzed");
  } else if (kind == 2) {
    cases::parse_quantity(text);
  } else if (kind == 3) {
    cases::Expression{text}({1, 2, 3}, 4);
  } else if (kind == 4) {
    load_state(frame, text);
  } else if (kind == 5) {
    const io::AbaqusOptions options{.trivalve = true, .limits = {.allowance = 1 << 20}};
    const io::detail::abaqus::Deck deck(text, "fuzzed.inp", options.limits);
    std::vector<io::detail::SupportGroup> groups;
    const io::AbaqusModel model = io::detail::abaqus::ModelReader(deck, "fuzzed.inp", options).read();
    if (model.mesh.dim() == 2) {
      io::detail::shells_of(model, groups);
    }
  } else {
    driver::detail::with_axes_numbered(text);
  }
  return true;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace coapt;
  if (size == 0) {
    return 0;
  }
  if (const int kind = bytes[0] - first_other; kind >= 0 && kind < others) {
    unless_refused([&] { return read_other(kind, {bytes + 1, bytes + size}); });
    return 0;
  }
  const auto data = unless_refused([&] {
    return io::parse_mesh({bytes + 1, bytes + size}, fuzzed_name(bytes[0]), {.limits = {.allowance = 1 << 20}});
  });
  if (!data) {
    return 0;
  }
  io::survey(*data);
  unless_refused([&] {
    io::MeshData both = io::merge(std::vector{*data, *data}, {.weld = true});
    io::add_faces(both, "own", *data);
    return both;
  });
  unless_refused([&] {
    const bool plane = data->main_type() == io::MainType::line || (data->dim() == 2 && data->planar());
    return io::detail::Mender(*data, plane ? 2 : 3, static_cast<io::detail::Quadrilaterals>(size % 3)).mend();
  });
  const std::string name = fuzzed_name(size);
  if (const auto file = unless_refused([&] { return io::detail::encode_mesh(*data, name); })) {
    const io::MeshData back = io::parse_mesh(file->bytes, name);
    if (!name.ends_with(".stl") && back.points != data->points) {
      std::abort();
    }
  }
  return 0;
}
