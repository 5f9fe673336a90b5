// Branching chordae, and the sutures that tie points of a shell together. Neither meets a fluid or touches anything.
#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/solid/materials/chords.hpp"

namespace coapt::solid {

/// A network of straight chords, for `shell.add`. Each call that makes a point returns its number.
template <int Dim>
class Chordae {
 public:
  struct Point {
    Vec<Dim> place;
    Field<Vec<Dim>, Dim> displacement{};  ///< of an anchor
  };

  struct Segment {
    std::array<int, 2> ends;
    Chord chord;
  };

  /// The shell's node at x, if it has one. Any other is a junction, which moves as its chords pull it.
  int point(const Vec<Dim>& x) { return push({x}); }

  /// One that is held, as on a papillary muscle.
  template <FieldOf<Vec<Dim>, Dim> Given = Vec<Dim>>
  int anchor(const Vec<Dim>& x, Given displacement = Vec<Dim>::Zero()) {
    return push({x, as_field<Vec<Dim>, Dim>(std::move(displacement))});
  }

  void connect(int from, int to, const Chord& chord) {
    chord.check();
    require(std::min(from, to) >= 0 && std::max(from, to) < std::ssize(points_),
            "a chord cannot join the points {} and {}, since there are {}", from, to, points_.size());
    require(points_[from].place != points_[to].place, "the chord at {} has no length", to_text(points_[from].place));
    segments_.push_back({{from, to}, chord});
  }

  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }

 private:
  int push(Point point) {
    require(point.place.allFinite(), "a point of the chordae is not finite: {}", to_text(point.place));
    points_.push_back(std::move(point));
    return static_cast<int>(points_.size()) - 1;
  }

  std::vector<Point> points_;
  std::vector<Segment> segments_;
};

/// A thread between two nodes of a shell, as a stitch or a clip makes.
template <int Dim>
struct Suture {
  std::array<Vec<Dim>, 2> ends;  ///< where those are at rest
  Chord thread;
  std::optional<double> length{};  ///< unstretched, once it is drawn tight; by default as it is given
  double tightening = 0;           ///< the time over which it is drawn to that length
};

/// A chord or a suture as it is now.
template <int Dim>
struct ChordState {
  std::array<Vec<Dim>, 2> ends;
  double stretch = 0;  ///< below one if it is slack
  double tension = 0;
};

}  // namespace coapt::solid
