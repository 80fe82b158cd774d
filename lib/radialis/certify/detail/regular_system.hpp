#pragma once

#include <memory>
#include <optional>

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/detail/float_matrix.hpp"
#include "radialis/certify/detail/packed_matrix.hpp"
#include "radialis/certify/progress.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis::certify::detail {

/// A symmetric matrix `A` that is proved regular, and systems with it. Floating point guesses a
/// solution `x`, and the residual decides how far off it can be:
///
///     |x - A^-1 b| <= |A^-1| |b - A x|,   |A^-1| <= |R| / (1 - |I - A R|),
///
/// for any `R` that keeps the divisor positive (Rump 2010, section 10). Vectors have the maximum
/// norm, and by symmetry the rows and the columns of `A^-1` give it the same norm.
class RegularSystem {
 public:
  /// Throws `SingularMatrix` if the working precision cannot show that `a` is regular.
  /// `progress` is only told of the long proof that an ill-conditioned matrix needs.
  explicit RegularSystem(BallMatrix a, const ProgressObserver& progress = {});

  [[nodiscard]] int size() const { return size_; }
  /// A bound on `|A^-1|`.
  [[nodiscard]] const Ball& inverse_norm() const { return inverse_norm_; }

  /// What solves by iterative refinement.
  struct Rounded {
    FloatMatrix matrix;
    Lu<double> factors;
    PackedMatrix packed;
  };
  /// Nothing if the matrix is too ill conditioned for `double`.
  [[nodiscard]] const std::optional<Rounded>& rounded() const { return rounded_; }

  /// Row `i` encloses the solution for row `i` of `b`.
  [[nodiscard]] BallMatrix solve(const BallMatrix& b) const;

 private:
  class WideSolver;

  bool prove_in_double(const BallMatrix& a);
  void prove_in_balls(const ProgressObserver& progress);
  /// Overwrites a right side with its solution.
  void refine(Ball* b) const;
  void widen(Ball* x, const Ball* residual) const;

  int size_;
  Ball inverse_norm_;
  std::optional<Rounded> rounded_;
  std::shared_ptr<const WideSolver> wide_;
};

}  // namespace radialis::certify::detail
