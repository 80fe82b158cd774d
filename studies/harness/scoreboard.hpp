#pragma once

#include <filesystem>

namespace radialis {

/// Writes `results/README.md` from the `scores.csv` and `scores.md` of each folder in `results`.
void write_scoreboard(const std::filesystem::path& results);

}  // namespace radialis
