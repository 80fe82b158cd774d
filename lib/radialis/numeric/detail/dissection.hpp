#pragma once

#include <span>
#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// A node of the elimination tree: some rows of a sparse matrix, and the columns that they still
/// touch once their two halves are dealt with.
struct Front {
  std::vector<int> rows;     ///< Of a leaf. Any other front takes over what the last two left.
  std::vector<int> columns;  ///< The first `pivots` appear in no other row.
  Index pivots = 0;
};

/// Nested dissection (George 1973) by halving the rows, for the pattern in compressed columns.
/// Children come before their parent. An empty column is in no front.
std::vector<Front> dissect(Index rows, std::span<const int> column_starts, const int* row_indices);

/// Applies to `a` the Householder reflections of its first `tau.size()` columns, and stores them
/// there, by LAPACK.
void reflect_front(Matrix<double>& a, Vector<double>& tau);

}  // namespace radialis::detail
