// Writes a snapshot in pieces, one for each rank, with an index that ParaView opens as one grid.
#pragma once

#include <filesystem>

#include "coapt/core/team.hpp"
#include "coapt/io/vtu.hpp"

namespace coapt::io::detail {

/// Every rank writes NAME_RANK.vtu, and when all have, the first writes NAME.pvtu. They share the folder.
void write_pvtu(const std::filesystem::path& path, const post::Snapshot& snapshot, const Team& team);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/pvtu.ipp"
#endif
