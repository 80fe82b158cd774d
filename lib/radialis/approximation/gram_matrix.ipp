#include <map>

#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// Copies the lower triangle of the leading `n` by `n` block to the upper, in cache-sized strips.
template <Real T>
void mirror_lower_triangle(Matrix<T>& a, Index n) {
  parallel_for(n, 64, [&](Index begin, Index end) {
    for (Index i = 0; i < end; ++i) {
      for (Index j = std::max(begin, i + 1); j < end; ++j) a(i, j) = a(j, i);
    }
  });
}

template <Real T>
void fill_kernel_block(const Kernel<T>& kernel, const Functionals<T>& rows,
                       const Functionals<T>& columns, bool symmetric, Matrix<T>& out) {
  parallel_for(columns.size(), 64, [&](Index begin, Index end) {
    std::map<std::pair<int, int>, KernelDerivative<T>> by_kinds;
    Point<T> y;
    for (Index j = begin; j < end; ++j) {
      y = columns.points()[j];
      // Rows of one kind that follow each other are evaluated as a batch.
      for (Index first = symmetric ? j : 0, last = first; first < rows.size(); first = last) {
        if (rows.all_values()) last = rows.size();
        while (last < rows.size() && rows.kind(last) == rows.kind(first)) ++last;
        const std::pair kinds(rows.kind(first), columns.kind(j));
        if (!by_kinds.contains(kinds)) {
          by_kinds.try_emplace(kinds, kernel, rows.op(first) * columns.op(j).adjoint());
        }
        by_kinds.at(kinds).evaluate(rows.points(), first, y,
                                    std::span<T>(&out(first, j), last - first));
      }
    }
  });
  if (symmetric) mirror_lower_triangle(out, rows.size());
}

RADIALIS_INSTANTIATE_FUNCTION(fill_kernel_block)

}  // namespace detail

template <Real T>
Matrix<T> kernel_matrix(const Kernel<T>& kernel, const std::type_identity_t<Functionals<T>>& rows,
                        const std::type_identity_t<Functionals<T>>& columns) {
  require_memory(array_bytes<T>(rows.size(), columns.size()),
                 fmt::format("a dense {} by {} matrix", rows.size(), columns.size()),
                 Message("use local stencils (", Remedy{Setting::kNeighbours}, ") or fewer nodes"));
  Matrix<T> a(rows.size(), columns.size());
  detail::fill_kernel_block(kernel, rows, columns, &rows == &columns, a);
  return a;
}

template <Real T>
Matrix<T> polynomial_matrix(const PolynomialBasis& basis, const Functionals<T>& functionals) {
  require(basis.dimension() == functionals.dimension(),
          "the polynomials have {} variables, the points {} coordinates", basis.dimension(),
          functionals.dimension());
  Matrix<T> p(functionals.size(), basis.size());
  for (Index i = 0; i < functionals.size(); ++i) {
    p.row(i) = basis.apply<T>(functionals.op(i), functionals.points()[i]).transpose();
  }
  return p;
}

template <Real T>
Matrix<T> gram_matrix(const Kernel<T>& kernel,
                      const std::type_identity_t<Functionals<T>>& functionals, int degree) {
  return gram_matrix_with(PolynomialBasis(functionals.dimension(), degree), kernel, functionals);
}

template <Real T>
Matrix<T> gram_matrix_with(const PolynomialBasis& basis, const Kernel<T>& kernel,
                           const std::type_identity_t<Functionals<T>>& functionals) {
  const Index n = functionals.size();
  const Index m = basis.size();
  require_memory(array_bytes<T>(n + m, n + m), fmt::format("a dense matrix on {} nodes", n),
                 "use fewer nodes");
  Matrix<T> a = Matrix<T>::Zero(n + m, n + m);
  detail::fill_kernel_block(kernel, functionals, functionals, true, a);
  a.topRightCorner(n, m) = polynomial_matrix(basis, functionals);
  a.bottomLeftCorner(m, n) = a.topRightCorner(n, m).transpose();
  return a;
}

RADIALIS_INSTANTIATE_FUNCTION(kernel_matrix)
RADIALIS_INSTANTIATE_FUNCTION(polynomial_matrix)
RADIALIS_INSTANTIATE_FUNCTION(gram_matrix)
RADIALIS_INSTANTIATE_FUNCTION(gram_matrix_with)

}  // namespace radialis
