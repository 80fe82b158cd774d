#pragma once

#include "radialis/cases/detail/equations.hpp"

namespace radialis::detail {

/// Refuses a later format, an unknown key, one that has strayed into a table, and a missing
/// `equation` or `domain`.
void require_known_keys(const CaseEntry& table);

/// Refuses a key that has no meaning for this kind of equation.
void require_keys_to_apply(const CaseEntry& table, const CaseEquation& equation);

/// The keys whose lists a setting may give without quotes.
const std::vector<std::string>& listed_keys();

}  // namespace radialis::detail
