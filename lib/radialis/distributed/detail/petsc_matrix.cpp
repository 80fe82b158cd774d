#include "radialis/distributed/detail/petsc_matrix.hpp"

namespace radialis::distributed::detail {
namespace {

/// An empty matrix with room for the `rows`, of which the first is row `first` of the whole.
Owned<Mat> preallocated(const radialis::detail::SparseRows<double>& rows, Index first) {
  const auto size = static_cast<PetscInt>(rows.size());
  std::vector<PetscInt> own(size);
  std::vector<PetscInt> halo(size);
  for (PetscInt i = 0; i < size; ++i) {
    for (const auto& entry : rows[i]) {
      ++(entry.first >= first && entry.first < first + size ? own : halo)[i];
    }
  }
  Owned<Mat> a = created<Mat>(MatCreate, world());
  check(MatSetSizes(a.get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(a.get(), MATAIJ));
  check(MatSetFromOptions(a.get()));
  check(MatXAIJSetPreallocation(a.get(), 1, own.data(), halo.data(), nullptr, nullptr));
  check(MatSetOption(a.get(), MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  return a;
}

}  // namespace

Owned<Mat> petsc_matrix(radialis::detail::SparseRows<double> rows) {
  const Index first = offsets_of(std::ssize(rows))[rank()];
  // Incomplete LU needs the whole diagonal.
  for (Index i = 0; i < std::ssize(rows); ++i) {
    radialis::detail::entry_at<double>(rows[i], first + i);
  }
  Owned<Mat> a = preallocated(rows, first);
  std::vector<PetscInt> columns;
  std::vector<double> entries;
  for (Index i = 0; i < std::ssize(rows); ++i) {
    columns.clear();
    entries.clear();
    for (const auto& [column, entry] : std::exchange(rows[i], {})) {
      columns.push_back(static_cast<PetscInt>(column));
      entries.push_back(entry);
    }
    const auto row = static_cast<PetscInt>(first + i);
    check(MatSetValues(a.get(), 1, &row, static_cast<PetscInt>(columns.size()), columns.data(),
                       entries.data(), INSERT_VALUES));
    if ((i + 1) % radialis::detail::kRowsPerRelease == 0) radialis::detail::return_freed_memory();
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

radialis::detail::SparseMap<double> petsc_map(radialis::detail::SparseRows<double> rows) {
  const auto a = std::make_shared<const Owned<Mat>>(petsc_matrix(std::move(rows)));
  return {[a](const Vector<double>& x) { return multiplied(a->get(), x); },
          [a](const Vector<double>& x) {
            Vector<double> y(x.size());
            check(MatMultTranspose(a->get(), view_of(x).get(), view_of(y).get()));
            return y;
          }};
}

}  // namespace radialis::distributed::detail
