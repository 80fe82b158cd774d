#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/matrix.hpp"

// The Matrix Market exchange formats. Entries carry every digit of their type, and a file is
// written whole or not at all.

namespace radialis {

/// An entry of a sparse matrix, with its value as a decimal.
struct MarketEntry {
  Index row;  ///< Both count from 0.
  Index column;
  std::string value;
};

/// Writes the coordinate format without a matrix in memory: the `count` entries that `next` yields.
void write_market_entries(const std::filesystem::path& path, std::string_view comment, Index rows,
                          Index columns, Index count, const std::function<MarketEntry()>& next);

/// The same for the array format. `entry(i, j)` is a decimal.
void write_market_array(const std::filesystem::path& path, std::string_view comment, Index rows,
                        Index columns, const std::function<std::string(Index, Index)>& entry);

/// Writes a dense matrix in the array format.
template <Real T>
void write_matrix_market(const std::filesystem::path& path, const Matrix<T>& a,
                         std::string_view comment = "") {
  write_market_array(path, comment, a.rows(), a.cols(),
                     [&](Index i, Index j) { return to_string(a(i, j)); });
}

/// Writes the stored entries of a sparse matrix in the coordinate format.
template <Real T>
void write_matrix_market(const std::filesystem::path& path, const SparseMatrix<T>& a,
                         std::string_view comment = "") {
  using Iterator = typename SparseMatrix<T>::InnerIterator;
  Index column = -1;
  Iterator entry;
  write_market_entries(path, comment, a.rows(), a.cols(), a.nonZeros(), [&] {
    if (entry) ++entry;
    while (!entry) entry = Iterator(a, ++column);
    return MarketEntry{entry.row(), column, to_string(entry.value())};
  });
}

}  // namespace radialis
