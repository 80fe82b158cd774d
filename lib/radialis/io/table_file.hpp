#pragma once

#include <filesystem>

#include "radialis/io/text_table.hpp"

namespace radialis {

/// The table in a file, or for `-` on standard input. Throws `InvalidInput`, without reading on, at
/// a line that is too long or once the file exceeds an eighth of the memory.
TextTable read_table(const std::filesystem::path& path, const TableFormat& format = {});

}  // namespace radialis
