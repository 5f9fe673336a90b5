// `coapt new`: writes a working case to start from.
#pragma once

#include <span>
#include <string>

namespace coapt::cli {

/// Takes the arguments after the word "new", and returns the exit status. Bad input is an InputError.
int new_command(std::span<const std::string> arguments);

}  // namespace coapt::cli
