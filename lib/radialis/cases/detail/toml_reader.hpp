#pragma once

#include <optional>

#include "radialis/cases/detail/entries.hpp"

namespace radialis::detail {

/// Throws `PlacedFault`.
CaseEntry read_toml(SourceText source);

/// Nothing if the passage is no value of TOML.
std::optional<CaseEntry> read_toml_value(const Passage& passage);

}  // namespace radialis::detail
