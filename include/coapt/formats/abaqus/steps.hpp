// The steps of an Abaqus model, as values that are functions of one time.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/abaqus/deck.hpp"

namespace coapt::io::detail::abaqus {

/// A displacement or a load, and what the latest step says of it.
struct Prescribed {
  AbaqusModel::Sum sum{};
  double magnitude = 0;
  const Card* card = nullptr;  ///< that gave it last
  int step = -1;               ///< in which that did; before the first it is -1
};

/// It refers to the model, whose courses and end it sets.
class Steps {
 public:
  explicit Steps(AbaqusModel& model) : model_(&model) {}

  /// The step that is open, or else the last.
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool open() const { return step_ != nullptr; }

  void add_amplitude(const Card& card) { amplitudes_[folded(card.need("name"))] = &card; }

  void begin(const Card& card) {
    card.check(!open(), "the step before this has no *End Step");
    card.allow({"name", "nlgeom", "inc", "amplitude", "unsymm", "extrapolation", "convertsdi", "solver"});
    step_ = &card;
    procedure_ = nullptr;
    scaled_ = false;
    ++number_;
  }

  void set_procedure(const Card& card) {
    card.check(open(), "{} lies outside any step", card.name());
    card.check(!card.has("riks") && !card.has("adiabatic"), "Coapt does not take this form of {}", card.name());
    procedure_ = &card;
    duration_ = card.data.empty() ? 1 : card.first().value(1, 1.0);
    card.check(duration_ > 0, "the step's time must be positive");
  }

  /// Mass that is scaled shows that the inertia is not meant.
  void scale_mass() { scaled_ = true; }

  /// Adds to a value what the open step does to it. One that was given earlier stays, unless its amplitude is in total
  /// time. Abaqus/Explicit lets no displacement jump, and follows only the changes of its amplitude.
  void apply(Prescribed& value, bool displacement) {
    const double start = model_->end;
    const bool incremental = displacement && procedure().has("explicit");
    const double before = model_->value(value.sum, start);
    const Card* amplitude = value.card != nullptr ? find_amplitude(*value.card) : nullptr;
    if (amplitude != nullptr && (value.step == number_ || in_total_time(*amplitude))) {
      const Course course = course_of(*amplitude);
      const double first = course.knots[0][1] + Course{course.knots, course.smooth, -HUGE_VAL, HUGE_VAL}(start);
      add(value, incremental ? 0 : value.magnitude * first - before, rise(sudden));
      add(value, value.magnitude, course);
    } else if (value.step == number_ && !incremental) {
      const bool ramped = displacement || step_->get("amplitude", at_rest() ? "ramp" : "step") == "ramp";
      add(value, value.magnitude - before, rise(ramped ? 1 : sudden));
    } else if (value.step == number_) {
      value.card->check(value.magnitude == 0 || value.magnitude == before,
                        "in an explicit step a displacement needs an amplitude");
    }
  }

  void end() {
    const bool quasi_static = at_rest() || scaled_ || procedure().get("application") == "quasi-static";
    step_->check(number_ == 0 || quasi_static == model_->quasi_static,
                 "Coapt cannot follow a static step and a dynamic one in one model");
    model_->quasi_static = quasi_static;
    model_->end += duration_;
    step_ = nullptr;
  }

 private:
  static constexpr double sudden = 1e-6;  // the share of a step that stands for no time at all

  static bool in_total_time(const Card& amplitude) { return amplitude.get("time") == "totaltime"; }

  [[nodiscard]] const Card& procedure() const {
    step_->check(procedure_ != nullptr, "the step needs *Static or *Dynamic");
    return *procedure_;
  }

  [[nodiscard]] bool at_rest() const { return procedure().keyword == "static"; }

  [[nodiscard]] const Card* find_amplitude(const Card& card) const {
    const auto found = amplitudes_.find(card.get("amplitude"));
    if (card.has("amplitude") && found == amplitudes_.end()) {
      card.fail("there is no amplitude {}", excerpt(card.need("amplitude")));
    }
    return card.has("amplitude") ? found->second : nullptr;
  }

  [[nodiscard]] Course rise(double share) const {
    const double start = model_->end;
    return {{{start, 0}, {start + share * duration_, 1}}, false, start, start + duration_};
  }

  [[nodiscard]] Course course_of(const Card& card) const {
    card.allow({"name", "definition", "time", "value", "smooth"});
    const std::string kind = card.get("definition", "tabular");
    card.check((kind == "tabular" || kind == "smoothstep") && card.get("value", "relative") == "relative" &&
                   card.amount("smooth", 0) == 0,
               "Coapt takes only relative amplitudes that are tabular, without smoothing, or smooth steps");
    Course course{.smooth = kind == "smoothstep", .from = model_->end, .to = model_->end + duration_};
    for (const Line& line : card.data) {
      for (std::size_t k = 0; k < line.fields.size(); k += 2) {
        const double time = line.value(k) + (in_total_time(card) ? 0 : course.from);
        line.check(course.knots.empty() || time > course.knots.back()[0], "the times of an amplitude must rise");
        course.knots.push_back({time, line.value(k + 1)});
      }
    }
    card.check(!course.knots.empty(), "the amplitude has no values");
    return course;
  }

  void add(Prescribed& value, double factor, const Course& course) {
    if (factor != 0) {
      const auto place = std::ranges::find(model_->courses, course) - model_->courses.begin();
      model_->courses.resize(std::max<std::size_t>(model_->courses.size(), place + 1), course);
      value.sum[static_cast<int>(place)] += factor;
    }
  }

  AbaqusModel* model_;
  std::map<std::string, const Card*> amplitudes_;
  const Card* step_ = nullptr;
  const Card* procedure_ = nullptr;
  double duration_ = 1;
  bool scaled_ = false;
  int number_ = -1;
};

}  // namespace coapt::io::detail::abaqus
