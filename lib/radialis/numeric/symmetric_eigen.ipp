#include <Eigen/Eigenvalues>

#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis {

template <Real T>
Vector<T> symmetric_eigenvalues(Matrix<T> a) {
  require(a.rows() == a.cols(), "eigenvalues need a square matrix, not {} by {}", a.rows(),
          a.cols());
  require<NumericalFailure>(isfinite(max_norm(a)), "the matrix has an infinite or NaN entry");
  if (a.rows() == 0) return {};
  if constexpr (std::same_as<T, double>) {
    if (detail::lapack::pays_off(a.rows())) return detail::lapack::symmetric_eigenvalues(a);
  }
  // Two stages, because the one-call solver compiles the eigenvectors' products in any case.
  const T norm = one_norm(Matrix<T>(a.template selfadjointView<Eigen::Lower>()));
  // Eigen deflates below the rounding of any eigenvalue above 1, and may then never converge.
  const T scale = norm > 0 ? 4 * norm : T(1);
  const Eigen::Tridiagonalization<Matrix<T>> tridiagonal(a / scale);
  Eigen::SelfAdjointEigenSolver<Matrix<T>> solver;
  solver.computeFromTridiagonal(tridiagonal.diagonal(), tridiagonal.subDiagonal(),
                                Eigen::EigenvaluesOnly);
  require<NumericalFailure>(solver.info() == Eigen::Success, "the eigenvalues did not converge");
  return solver.eigenvalues() * scale;
}

RADIALIS_INSTANTIATE_FUNCTION(symmetric_eigenvalues)

}  // namespace radialis
