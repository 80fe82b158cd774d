#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/kansa_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {

template <Real T>
KansaSystem<T>::KansaSystem(const Functionals<T>& functionals, const Kernel<T>& kernel, int degree)
    : polynomials_(functionals.dimension(), degree),
      centres_(functionals.points(), kernel, degree),
      lu_(assemble(centres_.map(functionals))) {
  require(functionals.smoothing().size() == 0, "Kansa's system takes no smoothing");
}

template <Real T>
Matrix<T> KansaSystem<T>::basis(const Functionals<T>& local) const {
  Matrix<T> rows(local.size(), centres_.functionals.size() + polynomials_.size());
  detail::fill_kernel_block(centres_.kernel, local, centres_.functionals, false, rows);
  rows.rightCols(polynomials_.size()) = polynomial_matrix(polynomials_, local);
  return rows;
}

template <Real T>
Matrix<T> KansaSystem<T>::assemble(Functionals<T> local) {
  const Index n = local.size();
  const Index m = polynomials_.size();
  require_enough_nodes(n, local.dimension(), polynomials_.degree(), "nodes");
  require_memory(2 * array_bytes<T>(n + m, n + m), fmt::format("Kansa's matrix on {} nodes", n),
                 "use a local method or fewer nodes");
  divisors_ = local.normalise();
  Matrix<T> a = Matrix<T>::Zero(n + m, n + m);
  a.topRows(n) = basis(local);
  a.bottomLeftCorner(m, n) = polynomial_matrix(polynomials_, centres_.functionals).transpose();
  return a;
}

template <Real T>
Matrix<T> KansaSystem<T>::coefficients(const Matrix<T>& data) const {
  const Index n = divisors_.size();
  require(data.rows() == n, "there are {} values for {} nodes", data.rows(), n);
  require(isfinite(max_norm(data)), "the data hold an infinite or NaN value");
  require_solvable(condition(), "Kansa's matrix, which some node sets make singular,");
  Matrix<T> right = Matrix<T>::Zero(lu_.size(), data.cols());
  for (Index j = 0; j < data.cols(); ++j) {
    right.col(j).head(n) = data.col(j).cwiseQuotient(divisors_);
  }
  return lu_.solve(std::move(right));
}

template <Real T>
Matrix<T> KansaSystem<T>::evaluate(const Matrix<T>& coefficients, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const {
  Matrix<T> values(points.size(), coefficients.cols());
  parallel_for(points.size(), 64, [&](Index begin, Index end) {
    values.middleRows(begin, end - begin) =
        product(basis(centres_.map({points.slice(begin, end), op})), coefficients);
  });
  require<NumericalFailure>(isfinite(max_norm(values)),
                            "the solution overflows: a point lies too far from the nodes");
  return values;
}

RADIALIS_INSTANTIATE_CLASS(KansaSystem)

}  // namespace radialis
