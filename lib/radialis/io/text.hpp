#pragma once

#include <string>
#include <string_view>

// UTF-8 text that a user supplied, and that may be malformed.

namespace radialis {

/// Whether two texts differ in letter case at most.
bool same_but_for_case(std::string_view a, std::string_view b);

/// The start of `text` in quotes, for a message: valid UTF-8 that cannot steer a terminal.
std::string quoted_excerpt(std::string_view text);

}  // namespace radialis
