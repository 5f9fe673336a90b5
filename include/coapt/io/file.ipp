// The bodies of what file.hpp declares.
#pragma once

#include <unistd.h>

#include <algorithm>

#include "coapt/io/file.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

COAPT_FUNC void fail_to_write(const std::filesystem::path& path, int reason) {
  throw Error(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(reason)));
}

COAPT_FUNC void flush(std::ofstream& stream, const std::filesystem::path& path) {
  if (!stream.flush()) {
    fail_to_write(path, errno);
  }
}

COAPT_FUNC Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

COAPT_FUNC std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  std::string bytes;
  read_in_parts(path, [&](std::string_view part) {
    require(part.size() <= limit - bytes.size(), "{} is larger than the {} MB that a file of its kind may be",
            path.string(), limit >> 20);
    bytes += part;
  });
  return bytes;
}

COAPT_FUNC std::string read_text(const std::filesystem::path& path, std::size_t limit) {
  const std::string bytes = read_bytes(path, limit);
  const std::string_view text = decode_text(bytes, path.string());
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!text.substr(i).starts_with("\r\n")) {
      result += text[i] == '\r' ? '\n' : text[i];
    }
  }
  return result;
}

COAPT_FUNC void write_file(const std::filesystem::path& path, std::string_view content, Durability durability) {
  const std::filesystem::path draft = path.string().append(draft_extension);
  std::ofstream stream(draft, std::ios::binary);
  stream << content;
  stream.close();
  const bool sync = durability == Durability::power_cut;
  const bool written = stream && (!sync || fsync(Descriptor(draft, O_WRONLY).number()) == 0 || errno == EINVAL);
  std::error_code failure(written ? 0 : std::max(errno, 1), std::generic_category());
  if (!failure) {
    std::filesystem::rename(draft, path, failure);
  }
  if (failure) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    fail_to_write(path, failure.value());
  }
  if (sync) {  // without this a power cut may bring back the old file, which is whole too
    fsync(Descriptor(path.has_parent_path() ? path.parent_path() : ".", O_RDONLY).number());
  }
}

}  // namespace coapt::io::detail
