#pragma once

#include <span>
#include <vector>

#include "radialis/io/column_choice.hpp"

// Numbers such as -9999, which stand for a missing value.

namespace radialis {

/// From now on the table reads the `markers` as missing: among the `values` always, and in a column
/// of `coordinates` if they lie far from its other numbers, so that 0 can be a marker.
void mark_missing(TextTable& table, const ColumnList& coordinates, const ColumnList& values,
                  const std::vector<double>& markers);

/// The positions of the numbers that are customary markers, and lie far outside the range of the
/// others: strings of nines, the ends of 16-bit integers, and numbers from 1e20 on.
std::vector<int> suspected_markers(std::span<const double> numbers);

}  // namespace radialis
