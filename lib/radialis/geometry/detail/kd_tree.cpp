#include "radialis/geometry/detail/kd_tree.hpp"

#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

KdTree::KdTree(const double* points, int dimensions, int count)
    : dimension(dimensions), size(count) {
  const std::size_t entries = (dimension + 1) * (std::size_t{kPadding} + size);
  columns = std::make_unique_for_overwrite<double[]>(entries);
  prefer_huge_pages(columns.get(), entries * sizeof(double));
  bool finite = true;
  for (int i = 0; i < size; ++i) {
    for (int axis = 0; axis < dimension; ++axis) {
      finite = finite && isfinite(*points);
      column(axis)[i] = *points++;
    }
    column(dimension)[i] = i;
  }
  require(finite, "a coordinate overflows double, in which neighbours are chosen");
  for (int axis = 0; axis <= dimension; ++axis) std::fill_n(column(axis) + size, kPadding, 0);
  if (size > 0) divide_cells(*this);
}

}  // namespace radialis::detail
