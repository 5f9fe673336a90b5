// The figures of a ventricle's beat, from its history.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "coapt/post/histories/history.hpp"

namespace coapt::post {

/// Of the last `period` of a history, or else of all of it. It reads the columns `volume`, `mitral_flow` and
/// `aortic_flow`. Each of `mitral_open` and `aortic_open` that is there gives its switches, and each column in `means`
/// its mean and its peak. `volume_imbalance` is the most by which the flows miss the volume, over the stroke volume.
std::map<std::string, double> heartbeat_figures(const Table& history, double period,
                                                const std::vector<std::string>& means = {});

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/histories/heartbeat.ipp"
#endif
