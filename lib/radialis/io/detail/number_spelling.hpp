#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radialis/io/number_spelling.hpp"

namespace radialis::detail {

/// The number in `field`, respelled digit for digit as `parse_real` reads it; nothing if there is
/// none. It takes `1.5D+03`, `1.5-100` (Fortran), `1.5*^3`, `1.5×10^3`, `1/3`, digits grouped by
/// spaces, apostrophes or the other mark, typographic minus signs, and full-width characters.
std::optional<std::string> plain_number(std::string_view field, DecimalMark mark);

/// Whether `field` is a number with either mark.
bool spells_number(std::string_view field);

/// Whether `field` is empty, or says that there is no value: `NaN`, `n/a`, `#DIV/0!` and the like.
bool spells_missing(std::string_view field);

/// Whether `field` is one of a spreadsheet's error values, which all start with `#`.
bool spells_spreadsheet_error(std::string_view field);

bool spells_infinity(std::string_view field);

}  // namespace radialis::detail
