// Writes the frames of a run for ParaView, and keeps some of them for the report.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/driver/models/model.hpp"
#include "coapt/driver/report/skin.hpp"
#include "coapt/driver/report/slice.hpp"
#include "coapt/driver/run/folder.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/io/pvd.hpp"
#include "coapt/io/pvtu.hpp"

namespace coapt::driver::detail {

class Frames {
 public:
  Frames(Record& record, const AnyModel& model) : record_(&record), model_(&model) {}

  /// Records the series as the run's own. It throws if their lists, or so many `more` frames, would replace another's
  /// file.
  void claim(std::size_t more) const {
    for (const auto& entry : std::filesystem::directory_iterator(record_->directory)) {
      const std::string file = entry.path().filename().string();
      for (const std::string& name : names()) {
        const auto frame = io::detail::frame_number(file, name);
        if ((file == name + ".pvd" || (frame && *frame < times_.size() + more)) &&
            !record_->inherited.contains(entry.path())) {
          refuse_to_replace(entry.path());
        }
      }
    }
    std::ranges::for_each(names(), [&](const std::string& name) { record_->series.insert(name + ".pvd"); });
  }

  /// Starts the series, with the frames that a loaded state knows of and no later ones.
  void open() {
    for (const std::string& name : names()) {
      for (const auto& file : record_->inherited) {
        if (io::detail::frame_number(file.filename().string(), name) >= times_.size()) {
          std::filesystem::remove(file);
        }
      }
      series_.try_emplace(name, record_->directory / (name + ".pvd"), times_);
    }
  }

  /// The step of the latest frame, or -1.
  [[nodiscard]] int last() const { return last_; }

  void write(int step) {
    const double time = model_->time();
    const auto take = [&](const char* name, const std::function<post::Snapshot()>& given) {
      post::Snapshot snapshot = given ? given() : post::Snapshot{.dim = 0};
      if (given && record_->team != nullptr && !snapshot.owners.empty()) {
        io::detail::write_pvtu(record_->directory / io::detail::frame_name(name, times_.size(), ".pvtu"), snapshot,
                               *record_->team);
        record_->lead([&] { series_.at(name).list(time, ".pvtu"); });
      } else if (given) {
        record_->lead([&] { series_.at(name).write(time, snapshot); });
      }
      return snapshot;
    };
    Frame frame{.time = time, .step = step};
    frame.solid = take("solid", model_->solid);
    frame.fluid = take("fluid", model_->fluid);
    record_->wall = take("wall", model_->wall);
    take("vessel", model_->vessel);
    take("chordae", model_->chordae);
    times_.push_back(time);
    last_ = step;
    if (record_->leads()) {
      keep(std::move(frame));
    }
  }

  void archive(Archive& archive) {
    archive("times", times_);
    archive("last", last_);
    archive("plane", record_->plane);
    archive("flow", record_->flow);
    archive("poses", record_->poses);
    archive("surfaces", record_->surfaces);
    archive("wall", record_->wall);
  }

 private:
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> result;
    for (const auto& [name, given] : {std::pair{"fluid", &model_->fluid},
                                      {"solid", &model_->solid},
                                      {"wall", &model_->wall},
                                      {"vessel", &model_->vessel},
                                      {"chordae", &model_->chordae}}) {
      result.insert(result.end(), *given ? 1 : 0, name);
    }
    return result;
  }

  void keep(Frame frame) {
    frame.solid = skin(std::move(frame.solid));
    if (frame.solid.dim == 3) {
      record_->surfaces.add(Frame{.time = frame.time, .step = frame.step, .solid = frame.solid});
    }
    frame.solid.fields.clear();
    if (frame.solid.dim == 2) {
      record_->poses.add(Frame{.time = frame.time, .step = frame.step, .solid = frame.solid});
    }
    std::erase_if(frame.fluid.fields,
                  [](const post::NodalField& field) { return field.name != "velocity" && field.name != "pressure"; });
    if (frame.fluid.dim == 3) {
      const Plane plane = record_->plane ? *record_->plane : record_->plane.emplace(longest_section(frame.fluid));
      frame.fluid = sliced(frame.fluid, plane);
      frame.solid = sliced(frame.solid, plane);
    }
    if (frame.fluid.dim == 2) {
      record_->flow.add(std::move(frame));
    }
  }

  Record* record_;
  const AnyModel* model_;
  std::map<std::string, io::PvdWriter> series_;
  std::vector<double> times_;
  int last_ = -1;
};

}  // namespace coapt::driver::detail
