#pragma once

#include <filesystem>
#include <string>

#include "radialis/io/figure.hpp"

namespace radialis::detail {

/// Writes to `script` the gnuplot commands and data that draw `figure` into the file `output`,
/// whose extension chooses the format.
void write_gnuplot_script(const Figure& figure, const std::filesystem::path& script,
                          const std::filesystem::path& output);

/// The same for an animated GIF.
void write_animation_script(const std::vector<Figure>& frames, int milliseconds_per_frame,
                            const std::filesystem::path& script,
                            const std::filesystem::path& output);

}  // namespace radialis::detail
