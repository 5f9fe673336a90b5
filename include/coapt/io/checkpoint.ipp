// The bodies of what checkpoint.hpp declares.
#pragma once

#include <zlib.h>

#include <array>
#include <bit>
#include <cstring>

#include "coapt/io/checkpoint.hpp"
#include "coapt/io/file.hpp"

namespace coapt::io::detail {

inline constexpr std::uint32_t checkpoint_version = 1;

/// The CRC-32 of zlib and PNG.
inline std::uint32_t checksum(std::string_view bytes, std::uint32_t of_earlier = 0) {
  const void* data = bytes.data();
  return crc32_z(of_earlier, static_cast<const Bytef*>(data), bytes.size());
}

COAPT_FUNC std::uint32_t file_checksum(const std::filesystem::path& path) {
  std::uint32_t sum = 0;
  detail::read_in_parts(path, [&](std::string_view part) { sum = checksum(part, sum); });
  return sum;
}

inline constexpr std::string_view checkpoint_mark = "Coapt checkpoint";

/// Follows the mark, and is followed by the state.
struct CheckpointHeader {
  std::uint32_t version = 0;
  std::uint32_t checksum = 0;  ///< of the state
  std::uint64_t size = 0;      ///< of the state
};

COAPT_FUNC void write_checkpoint(const std::filesystem::path& path, std::string_view state) {
  const detail::CheckpointHeader header{checkpoint_version, checksum(state), state.size()};
  std::string bytes(detail::checkpoint_mark);
  const auto fields = std::bit_cast<std::array<char, sizeof header>>(header);
  bytes.append(fields.begin(), fields.end()).append(state);
  write_file(path, bytes, Durability::power_cut);
}

COAPT_FUNC std::string read_checkpoint(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path);
  const std::string name = path.string();
  const std::size_t start = detail::checkpoint_mark.size() + sizeof(detail::CheckpointHeader);
  require(bytes.starts_with(detail::checkpoint_mark) || detail::checkpoint_mark.starts_with(bytes),
          "{} is not a checkpoint of Coapt", name);
  require(bytes.size() >= start, "the checkpoint {} is cut short, within its header", name);
  detail::CheckpointHeader header;
  std::memcpy(static_cast<void*>(&header), &bytes[detail::checkpoint_mark.size()], sizeof header);
  require(header.version >= 1 && header.version <= checkpoint_version,
          "the checkpoint {} has format {}, and this Coapt reads up to {}; use the version that wrote it", name,
          header.version, checkpoint_version);
  bytes.erase(0, start);
  require(bytes.size() == header.size, "the checkpoint {} is {}: it should hold {} bytes of state, but has {}", name,
          bytes.size() < header.size ? "cut short" : "damaged", header.size, bytes.size());
  require(checksum(bytes) == header.checksum, "the checkpoint {} is damaged: its checksum does not match", name);
  return bytes;
}

}  // namespace coapt::io::detail
