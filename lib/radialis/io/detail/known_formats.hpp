#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radialis/io/detail/table_layout.hpp"

// Text formats that look like a table with a title, and would be misread as one.

namespace radialis::detail {

/// Throws `InvalidInput`, with its name and a way to convert it, for a grid or a mesh.
void refuse_known_text(std::string_view text, const std::string& source);

/// Of a GSLIB (Geo-EAS) file: a title, the number of columns, a name per line, and the rows.
std::optional<TableLayout> gslib_layout(std::string_view text);

}  // namespace radialis::detail
