#pragma once

#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed::detail {

/// This rank's rows of a matrix with a row and a column per node. They may come in any order and
/// have any length; PETSc is told the lengths once all are known.
class SparseRows {
 public:
  explicit SparseRows(const Nodes& nodes);

  /// Sets the row of an own node, once. Not collective.
  void add(int row, std::span<const PetscInt> columns, std::span<const double> entries);

  /// The column of an own node.
  [[nodiscard]] PetscInt column_of(int row) const { return first_ + row; }

  /// Moves the rows into a PETSc matrix.
  Owned<Mat> assemble() &&;

 private:
  /// Rows are kept in blocks, so that each can be freed as soon as PETSc has it.
  struct Block {
    std::vector<int> rows;
    std::vector<PetscInt> columns;
    std::vector<double> entries;
  };

  PetscInt first_;
  /// For each row, its columns that belong to this rank, and the others.
  std::vector<PetscInt> own_counts_;
  std::vector<PetscInt> halo_counts_;
  std::vector<Block> blocks_;
};

/// `a x`, for this rank's entries of `x`.
Vector<double> multiplied(Mat a, const Vector<double>& x);

}  // namespace radialis::distributed::detail
