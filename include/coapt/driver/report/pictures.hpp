// The pictures of a report: the flow at several moments, and the structure at many.
#pragma once

#include <string>
#include <string_view>

#include "coapt/driver/report/svg.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/io/png.hpp"

namespace coapt::driver::detail {

std::string embedded(const io::detail::Image& image);
/// Such as "<i>t</i> = 0.25 s".
std::string moment(const Record& record, double time);

std::string panel(std::string_view caption, const post::Snapshot& solid, const View& view, std::string_view content);
std::string gallery(std::string_view heading, const ColorScale& scale, const Scale& shown, int columns,
                    std::string_view figures, std::string_view note);
std::string flow_pictures(const Record& record);

/// The structure at all kept moments in one figure, coloured by time.
std::string strobe(const Record& record);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/pictures.ipp"
#endif
