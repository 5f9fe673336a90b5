// `coapt new`: writes a working case to start from.
#pragma once

#include <filesystem>
#include <string>

namespace coapt::cli {

/// The templates, each on a line with its summary.
std::string list_templates();

/// Replaces no file. Bad input is an InputError.
void new_case(const std::string& name, const std::filesystem::path& folder);

}  // namespace coapt::cli
