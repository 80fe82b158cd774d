#include "radialis/distributed/detail/sparse_rows.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace radialis::distributed::detail {
namespace {

constexpr std::size_t kEntriesPerBlock = std::size_t{1} << 20U;

/// The GNU allocator keeps freed blocks that lie below others, and they would count twice.
void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace

SparseRows::SparseRows(const Nodes& nodes)
    : first_(static_cast<PetscInt>(nodes.partition().offsets[rank()])),
      own_counts_(nodes.own().size()),
      halo_counts_(nodes.own().size()) {}

void SparseRows::add(int row, std::span<const PetscInt> columns, std::span<const double> entries) {
  if (blocks_.empty() || blocks_.back().columns.size() + columns.size() > kEntriesPerBlock) {
    blocks_.emplace_back();
    blocks_.back().columns.reserve(kEntriesPerBlock);
    blocks_.back().entries.reserve(kEntriesPerBlock);
  }
  Block& block = blocks_.back();
  block.rows.push_back(row);
  block.columns.insert(block.columns.end(), columns.begin(), columns.end());
  block.entries.insert(block.entries.end(), entries.begin(), entries.end());
  const Index end = first_ + std::ssize(own_counts_);
  for (const PetscInt column : columns) {
    ++(column >= first_ && column < end ? own_counts_ : halo_counts_)[row];
  }
}

Owned<Mat> SparseRows::assemble() && {
  const auto size = static_cast<PetscInt>(own_counts_.size());
  Owned<Mat> a = created<Mat>(MatCreate, world());
  check(MatSetSizes(a.get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(a.get(), MATAIJ));
  check(MatSetFromOptions(a.get()));
  check(MatXAIJSetPreallocation(a.get(), 1, own_counts_.data(), halo_counts_.data(), nullptr,
                                nullptr));
  check(MatSetOption(a.get(), MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  for (Block& block : blocks_) {
    std::size_t start = 0;
    for (const int row : block.rows) {
      const PetscInt global = column_of(row);
      const PetscInt length = own_counts_[row] + halo_counts_[row];
      check(MatSetValues(a.get(), 1, &global, length, &block.columns[start], &block.entries[start],
                         INSERT_VALUES));
      start += length;
    }
    block = {};
    if (blocks_.size() > 1) return_freed_memory();
  }
  check(MatAssemblyBegin(a.get(), MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(a.get(), MAT_FINAL_ASSEMBLY));
  return a;
}

Vector<double> multiplied(Mat a, const Vector<double>& x) {
  Vector<double> y(x.size());
  check(MatMult(a, view_of(x).get(), view_of(y).get()));
  return y;
}

}  // namespace radialis::distributed::detail
