#pragma once

#include <string>

namespace radialis::cli {

/// The file `gallery/NAME.toml`, or for the name `list` a line on each. They are compiled in.
std::string gallery_text(const std::string& name);

}  // namespace radialis::cli
