#include <Eigen/Eigenvalues>

#include "radialis/numeric/detail/dominant_modes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::detail {

/// Those of a small matrix.
template <Real T>
Modes<T> leading_modes(const Matrix<T>& a, Index count) {
  const Eigen::EigenSolver<Matrix<T>> solver(a);
  require<NumericalFailure>(solver.info() == Eigen::Success, "the QR algorithm did not converge");
  const auto& values = solver.eigenvalues();
  std::vector<Index> order(a.rows());
  std::iota(order.begin(), order.end(), 0);
  // A pair has one modulus, and so stays together.
  std::ranges::stable_sort(order, std::greater(), [&](Index k) -> T {
    return square(values[k].real()) + square(values[k].imag());
  });
  order.resize(count + (values[order[count - 1]].imag() > 0 ? 1 : 0));
  Modes<T> modes{Vector<T>(order.size()), Vector<T>(order.size()),
                 solver.pseudoEigenvectors()(Eigen::all, order)};
  for (Index k = 0; k < std::ssize(order); ++k) {
    modes.real[k] = values[order[k]].real();
    modes.imaginary[k] = values[order[k]].imag();
  }
  return modes;
}

/// The largest `|A v - mu v| / |mu v|`, given the `images` of the vectors.
template <Real T>
T worst_residual(const Modes<T>& modes, const Matrix<T>& images) {
  T worst = 0;
  for (Index k = 0; k < images.cols(); ++k) {
    Vector<T> expected = modes.real[k] * modes.vectors.col(k);
    if (modes.imaginary[k] != 0) {
      expected -= modes.imaginary[k] * modes.vectors.col(modes.imaginary[k] > 0 ? k + 1 : k - 1);
    }
    worst = std::max<T>(worst, max_norm(images.col(k) - expected) / max_norm(expected));
  }
  return worst;
}

template <Real T>
Modes<T> dominant_modes(const LinearMap<T>& a, Index size, Index count) {
  // The error falls in each round by the ratio of the first eigenvalue left out to the last wanted.
  Matrix<T> images(size, std::min(size, 2 * count + 8));
  Random random(1);
  for (T& entry : images.reshaped()) entry = 2 * random.uniform<T>() - 1;
  if constexpr (std::same_as<T, double>) {
    const Matrix<double> start = arnoldi_vectors(a, size, count);
    images.leftCols(start.cols()) = start;
  }
  // A copy that Arnoldi's method missed rises from the random vectors within these.
  constexpr int kLeastRounds = 6;
  const int most_rounds = 50 * precision_digits<T>();
  T previous = infinity<T>();
  for (int round = 1; round <= most_rounds; ++round) {
    const Matrix<T> basis = Qr<T>(images).range();
    for (Index k = 0; k < basis.cols(); ++k) images.col(k) = a(basis.col(k));
    Modes<T> modes = leading_modes(transposed_product(basis, images), count);
    const Matrix<T> mapped = product(images, modes.vectors);
    modes.vectors = product(basis, modes.vectors);
    const T residual = worst_residual(modes, mapped);
    // It ends where the rounding errors of the operator do.
    const bool stalled = residual >= previous && residual <= sqrt(epsilon<T>());
    if (round >= kLeastRounds && (stalled || residual <= 1000 * epsilon<T>())) return modes;
    previous = residual;
  }
  throw NumericalFailure(fmt::format(
      "the eigenvalues did not converge: the residual is still {:.1e}. Many may lie at about the "
      "same distance from the shift: move it nearer, or ask for more of them",
      to_double(previous)));
}

RADIALIS_INSTANTIATE_FUNCTION(dominant_modes)

}  // namespace radialis::detail
