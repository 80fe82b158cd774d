#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radialis/io/date_order.hpp"

namespace radialis::detail {

/// The days from 1 January 1970, or for a time alone from midnight, as `parse_real` reads them
/// exactly. Nothing if `field` is no date in that order. `docs/input-files.md` has the spellings.
std::optional<std::string> plain_date(std::string_view field, DateOrder order);

/// Whether `field` is a date in either order.
bool spells_date(std::string_view field);

}  // namespace radialis::detail
