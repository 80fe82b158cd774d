#pragma once

#include <filesystem>
#include <vector>

#include "radialis/io/figure.hpp"

namespace radialis {

/// Draws the frames with gnuplot into a `.gif` file that loops, whole or not at all. They must have
/// one size; give their axes fixed limits, or these will jump. Throws like `save_figure`.
void save_animation(const std::vector<Figure>& frames, const std::filesystem::path& path,
                    int milliseconds_per_frame = 120);

}  // namespace radialis
