#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radialis/io/detail/record_scanner.hpp"

namespace radialis::detail {

/// Where the numbers of a table are, as its first rows show.
struct TableLayout {
  char separator = ',';
  std::size_t first_data_line = 0;
  std::vector<std::string> names;  ///< One per column; empty where a column has none.
  std::size_t least_fields = 0;    ///< A row needs these to reach its last number.
};

/// Finds the separator, unless it is given, the header and the first row of data. `header` says
/// whether the first record holds the names, where the user has told. Throws `InvalidInput`.
TableLayout find_layout(std::string_view text, std::size_t first_line, const std::string& source,
                        std::optional<char> separator, std::optional<bool> header);

/// The error for a row of `found` fields in a table of `expected` columns.
[[noreturn]] void refuse_row_width(const std::string& source, std::size_t line, std::size_t found,
                                   std::size_t expected, char separator);

}  // namespace radialis::detail
