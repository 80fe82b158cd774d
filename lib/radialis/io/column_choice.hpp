#pragma once

#include <string>
#include <vector>

#include "radialis/io/text_table.hpp"

namespace radialis {

/// Columns of a table, counted from 0.
using ColumnList = std::vector<std::size_t>;

/// The columns with these names, in any letter case, or with these numbers, counted from 1, or in
/// ranges of those such as `3-200`. Throws `InvalidInput` for one that is absent or comes twice.
ColumnList named_columns(const TextTable& table, const std::vector<std::string>& names);

/// The columns that hold data: not labels, nor an index (`id`, `index`, or a first column without
/// a name under a header), nor what a separator at the end of each line leaves.
ColumnList data_columns(const TextTable& table);

/// The columns of `table` that have the names of `columns` in `other`; none unless all are there.
ColumnList matching_columns(const TextTable& table, const TextTable& other,
                            const ColumnList& columns);

/// A column's name in lower case, without a unit, and spelt out if it is a common abbreviation.
std::string meaning_of_name(const std::string& name);

/// `'x', 'y'`, with numbers for the columns that have no name.
std::string describe_columns(const TextTable& table, const ColumnList& columns);

}  // namespace radialis
