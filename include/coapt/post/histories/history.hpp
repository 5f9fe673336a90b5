// Figures of a history: its means and integrals, and its distance from a reference.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/post/histories/table.hpp"

namespace coapt::post {

namespace detail {

/// Whether `from <= time <= to`, allowing for the round-off that a sum of steps gathers.
bool within(double time, double from, double to);

/// The times of a reference curve, checked to be fit for interpolation.
std::vector<double> sample_times(const Table& reference);

}  // namespace detail

/// sqrt(sum |d - d_ref|^2 / sum |d_ref|^2), where d is the vector of `columns`. The sums go over the rows of `run` that
/// lie at or after `from` and within the time span of `reference`, which is interpolated by cubics.
double relative_error(const Table& run, const Table& reference, const std::vector<std::string>& columns,
                      double from = -std::numeric_limits<double>::infinity());

/// The values of a column in the rows with `from <= time <= to`.
std::vector<double> between(const Table& table, std::string_view column, double from, double to);

/// The mean of those values.
double mean(const Table& table, std::string_view column, double from, double to);

/// Over the time since `start`, with each value held for the step that it ends.
double integral(const Table& table, std::string_view column, double start = 0);

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/histories/history.ipp"
#endif
