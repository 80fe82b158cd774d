#include <Spectra/GenEigsSolver.h>

#include "radialis/numeric/detail/dominant_modes.hpp"

namespace radialis::detail {
namespace {

/// The interface that Spectra asks for.
struct SpectraOperator {
  using Scalar = double;

  [[nodiscard]] Index rows() const { return size; }
  [[nodiscard]] Index cols() const { return size; }
  void perform_op(const double* x, double* y) const {
    Eigen::Map<Vector<double>>(y, size) = map(Eigen::Map<const Vector<double>>(x, size));
  }

  const LinearMap<double>& map;
  Index size;
};

}  // namespace

Matrix<double> arnoldi_vectors(const LinearMap<double>& a, Index size, Index count) {
  if (count + 2 > size) return Matrix<double>(size, 0);
  SpectraOperator op{a, size};
  // Spectra advises over twice as many vectors as eigenvalues.
  Spectra::GenEigsSolver<SpectraOperator> solver(op, count, std::min(size, 2 * count + 20));
  constexpr Index kMostRestarts = 100;
  solver.init();
  solver.compute(Spectra::SortRule::LargestMagn, kMostRestarts, 1e-13);
  const Eigen::MatrixXcd vectors = solver.eigenvectors();
  // Of two conjugate vectors, these sums span the same plane.
  return vectors.real() + vectors.imag();
}

}  // namespace radialis::detail
