// The bodies of what limits.hpp declares.
#pragma once

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "coapt/formats/readers/limits.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::string read_mesh_bytes(const std::filesystem::path& path, const Limits& limits) {
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(path, failure);
  require(!failure, "cannot read {}: {}", path.string(), failure.message());
  require(size <= limits.file_bytes, "{} has {} bytes, beyond the limit of {} (Limits::file_bytes)", path.string(),
          size, limits.file_bytes);
  std::ifstream stream(path, std::ios::binary);
  const int reason = errno;
  require(stream.is_open(), "cannot read {}: {}", path.string(), std::generic_category().message(reason));
  std::string bytes(size, '\0');
  require(stream.read(bytes.data(), std::ssize(bytes)).good(), "cannot read all of {}", path.string());
  return bytes;
}

COAPT_FUNC Budget::Budget(const Limits& limits, std::size_t file_bytes, std::string_view source)
    : limits_(limits),
      source_(source),
      file_bytes_(file_bytes),
      most_(std::max(static_cast<double>(limits.allowance), limits.expansion * static_cast<double>(file_bytes))) {}

COAPT_FUNC void Budget::claim_numbers(double count, std::string_view what) {
  claimed_ += 8 * count;
  require(claimed_ <= most_,
          "{}: with {}, a file of {} bytes would expand to {:.0f}, beyond the limit of {:.0f} (Limits::expansion); it "
          "is damaged or a compression bomb, or else save it uncompressed",
          source_, what, file_bytes_, claimed_, most_);
}

COAPT_FUNC void Budget::claim_items(std::uint64_t& sum, std::uint64_t count, int most, std::string_view what) const {
  require(most >= 0 && count <= static_cast<std::uint64_t>(most) - sum,
          "{} declares {:.0f} {} or more, beyond the limit of {} (Limits::{})", source_,
          static_cast<double>(sum) + static_cast<double>(count), what, most, what);
  sum += count;
}

}  // namespace coapt::io::detail
