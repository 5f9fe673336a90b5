// A whole structural model from an Abaqus input file: its sections, its materials, its supports and its loads.
#pragma once

#include <array>
#include <bitset>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "coapt/contact/barrier.hpp"
#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/formats/readers/limits.hpp"
#include "coapt/solid/materials/lamina.hpp"
#include "coapt/solid/shell.hpp"

namespace coapt::io {

struct AbaqusOptions {
  /// Says that a user's material is that of the Texas TriValve (Mathur et al. 2022): Lee and Sacks's isotropic law,
  /// with the constants c0, D, c1 and c2. Any other is refused, since its law is in a subroutine.
  bool trivalve = false;
  Limits limits{};
};

/// By how much an amplitude has changed since the time `from`. It stays as it is after `to`.
struct Course {
  std::vector<std::array<double, 2>> knots;  ///< times and values, whose first and last are held
  bool smooth = false;                       ///< whether they are joined by smooth steps, and not by lines
  double from = 0;
  double to = 0;

  [[nodiscard]] double operator()(double time) const;
  friend bool operator==(const Course&, const Course&) = default;
};

/// In the file's own units. Its steps follow each other in one time.
struct AbaqusModel {
  /// A function of time, as the factor of each of the model's `courses`.
  using Sum = std::map<int, double>;

  /// Its cells have the tag of its name.
  struct Section {
    std::string name;
    std::variant<solid::Lamina, solid::LinearChord, solid::OgdenChord> material;
    double size = 0;  ///< the thickness of a shell, or the cross-section of a truss
    double density = 0;
    solid::Damping damping{};
  };

  /// Of a point.
  struct Support {
    std::bitset<6> held;  ///< its displacements, and then its rotations
    std::array<Sum, 3> motion{};
    std::string place{};  ///< the file and the line

    [[nodiscard]] bool moves() const { return !(motion[0].empty() && motion[1].empty() && motion[2].empty()); }
    /// Whether it is that of a plane of symmetry across an axis.
    [[nodiscard]] bool mirrors(int axis) const {
      return !held.all() && held[axis] && held[3 + (axis + 1) % 3] && held[3 + (axis + 2) % 3];
    }
  };

  /// On the cells of a tag. It pushes a shell along its normals, and a solid inward.
  struct Pressure {
    std::string tag;
    Sum value;
  };

  /// On each of the points of a tag.
  struct Force {
    std::string tag;
    std::array<Sum, 3> value;
  };

  MeshData mesh;
  std::vector<Section> sections;
  std::vector<Course> courses;
  std::map<int, Support> supports;
  std::vector<Pressure> pressures;
  std::vector<Force> forces;
  std::optional<contact::Barrier> contact;
  double end = 0;
  bool quasi_static = true;           ///< whether its steps are static, or have their mass scaled
  std::vector<std::string> left_out;  ///< each keyword that was not taken, with its line and the reason

  [[nodiscard]] double value(const Sum& sum, double time) const;
  [[nodiscard]] const Tag& tag(const std::string& name) const;
};

/// A keyword that would change the physics and is not taken is an error, which gives its line.
AbaqusModel read_abaqus(const std::filesystem::path& path, const AbaqusOptions& options = {});

/// The shells of a model with all that acts on them, and its trusses as their chordae. `sources` becomes the point of
/// the model that each node is.
solid::Shell<Triangle, solid::Lamina> to_shell(const AbaqusModel& model, std::vector<int>* sources = nullptr);

namespace detail {

/// Points of a shell that are supported alike.
struct SupportGroup {
  std::string name;
  AbaqusModel::Support kind;  ///< with the motion of one of them, if any moves
  std::optional<int> plane;   ///< the axis across it, if this is a plane of symmetry
  std::vector<int> points{};
};

/// The shells of a model alone, with their thickness as a point array, and their groups of supports as tags.
MeshData shells_of(const AbaqusModel& model, std::vector<SupportGroup>& groups);

}  // namespace detail
}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/abaqus.ipp"
#include "coapt/formats/abaqus_shell.ipp"
#endif
