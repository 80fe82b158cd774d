#pragma once

#include <set>
#include <string>

#include "radialis/numeric/error.hpp"

namespace radialis {

/// How the executables word a remedy: as a flag, if that is among the program's `flags`, and
/// otherwise as a plain word. Every study has the default, and so has the command.
Wording flag_wording(std::set<std::string> flags = {"--precision"});

/// From now on, each distinct warning goes to standard error after `prefix`.
void print_warnings(const std::string& prefix, const Wording& wording);

}  // namespace radialis
