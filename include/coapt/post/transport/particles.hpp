// Particles without mass that follow a flow: their paths, and how long each stays.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/post/transport/tracer.hpp"

namespace coapt::post {

template <int Dim>
struct Particle {
  Vec<Dim> position;
  int cell = 0;
  double released = 0;
  double residence = 0;  ///< the time that it has spent in the fluid
  bool left = false;
  /// Where it has been, with a point for about every cell, and the times after its release.
  std::vector<Vec<Dim>> path{};
  std::vector<double> ages{};

  void archive(Archive& archive) {
    archive("position", position);
    archive("cell", cell);
    archive("released", released);
    archive("residence", residence);
    archive("left", left);
    archive("path", path);
    archive("ages", ages);
  }
};

/// Refers to the flow. A particle that meets one of the `walls` stays in the fluid, and any other boundary lets it out.
/// One that meets an immersed structure slides along it.
template <fluid::Flow Flow>
class Particles {
 public:
  static constexpr int dim = Flow::dim;

  Particles(const Flow& flow, const std::vector<std::string>& walls)
      : flow_(&flow),
        tracer_(flow, walls),
        time_(flow.time()),
        past_(flow.velocity()),
        surface_(flow.immersed().points) {}
  Particles(const Flow&&, const std::vector<std::string>&) = delete;

  /// At the time of the last `update`.
  void release(const std::vector<Vec<dim>>& points) {
    const mesh::Locator locator(flow_->mesh());
    std::vector<Particle<dim>> fresh;
    for (const Vec<dim>& x : points) {
      const auto found = locator.find(x, 1e-6);
      require(found.has_value(), "a particle cannot start at {}, which lies outside the fluid", to_text(x));
      fresh.push_back({.position = x, .cell = found->cell, .released = time_, .path = {x}, .ages = {0}});
    }
    all_.insert(all_.end(), fresh.begin(), fresh.end());
  }

  /// To be called after each step. After a steady solve, that flow has carried them since the last call.
  void update() {
    const Nodal<dim> now = flow_->velocity();
    if (flow_->solved_inputs().step.size == 0) {
      past_ = now;
    }
    const double step = flow_->time() - time_;
    const auto& [faces, points] = flow_->immersed();
    std::optional<geometry::detail::Sweep<dim>> fence;
    if (!faces.empty()) {
      fence.emplace(faces, surface_.cols() == points.cols() ? surface_ : points, points);
    }
    const Span span{step, &past_, &now, fence ? &*fence : nullptr};
    parallel_for(
        static_cast<int>(all_.size()),
        [&](Range range) {
          for (int k = range.begin; k < range.end; ++k) {
            move(all_[k], span);
          }
        },
        64);
    past_ = now;
    surface_ = points;
    time_ = flow_->time();
  }

  [[nodiscard]] const std::vector<Particle<dim>>& all() const { return all_; }

  /// As lines, with the fields "particle", its number, and "age".
  [[nodiscard]] Snapshot paths() const {
    std::vector<Vec<dim>> points;
    mesh::Connectivity<Line> lines;
    NodalField numbers{.name = "particle"};
    NodalField ages{.name = "age"};
    for (int number = 0; const auto& particle : all_) {
      const int first = static_cast<int>(points.size());
      points.insert(points.end(), particle.path.begin(), particle.path.end());
      points.push_back(particle.position);
      ages.values.insert(ages.values.end(), particle.ages.begin(), particle.ages.end());
      ages.values.push_back(particle.residence);
      numbers.values.resize(points.size(), number++);
      for (int k = first + 1; k < std::ssize(points); ++k) {
        lines.push_back({k - 1, k});
      }
    }
    return snapshot<Line, dim>(points, lines, {numbers, ages});
  }

  void archive(Archive& archive) {
    archive("time", time_);
    archive("velocity", past_);
    archive("particles", all_);
    if (archive.loading()) {
      surface_ = flow_->immersed().points;
    }
    archive.optional("surface", surface_);
  }

 private:
  using Span = typename detail::Tracer<typename Flow::Cell>::Span;

  void move(Particle<dim>& particle, const Span& span) const {
    // In parts, so that the path has a point in about every cell however long the step is.
    for (double done = 0; done < 1 && !particle.left;) {
      if ((particle.position - particle.path.back()).norm() > tracer_.size(particle.cell) / 2) {
        particle.path.push_back(particle.position);
        particle.ages.push_back(particle.residence);
      }
      const auto trip = tracer_.carry(particle.position, particle.cell, span, done, /*strides=*/4);
      particle.position = trip.position;
      particle.cell = trip.location.cell;
      particle.left = trip.left;
      particle.residence += (trip.done - done) * span.time;
      done = trip.done;
    }
  }

  const Flow* flow_;
  detail::Tracer<typename Flow::Cell> tracer_;
  double time_;
  Nodal<dim> past_;
  Nodal<dim> surface_;  // the nodes of any structure, then
  std::vector<Particle<dim>> all_;
};

}  // namespace coapt::post
