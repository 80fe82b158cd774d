#pragma once

#include <memory>
#include <mutex>

#include "radialis/approximation/global_system.hpp"

namespace radialis::detail {

class FastSystem;
struct FastInterpolant;

/// Whether the `options` send this system to the fast solver. Throws `InvalidInput` if they demand
/// that in vain, or have a tolerance out of range.
template <Real T>
bool takes_fast_solver(const PolynomialBasis& polynomials, const Functionals<T>& data,
                       const InterpolantOptions<T>& options);

/// A global system behind the solver that its options choose (`GlobalSolver`). Once the fast one
/// has failed, the dense one takes over.
template <Real T>
class GlobalSolve {
 public:
  struct Solution {
    Matrix<T> coefficients;                       ///< Of the dense system,
    std::shared_ptr<const FastInterpolant> fast;  ///< unless there is this.

    [[nodiscard]] std::optional<FastSolve> report() const;
  };

  /// The degree in the `options` is that of the `polynomials`. Without `may_fall_back`, a failure
  /// of the fast solver is thrown.
  GlobalSolve(PolynomialBasis polynomials, Functionals<T> data, InterpolantOptions<T> options,
              bool may_fall_back = true);

  [[nodiscard]] bool is_fast() const { return fast_ != nullptr; }

  [[nodiscard]] Solution solve(const Matrix<T>& values);
  /// The same, and frees the preconditioner.
  [[nodiscard]] Solution solve_once(const Matrix<T>& values);

  [[nodiscard]] Matrix<T> evaluate(const Solution& solution, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const;

  /// Factored at the first call, from whichever thread.
  [[nodiscard]] const GramSystem<T>& dense() const;

 private:
  /// Warns of the `failure` in hand, or throws it on.
  void fall_back(const NumericalFailure& failure);

  PolynomialBasis polynomials_;
  Functionals<T> data_;
  InterpolantOptions<T> options_;
  bool may_fall_back_;
  std::shared_ptr<FastSystem> fast_;
  mutable std::optional<GramSystem<T>> dense_;
  mutable std::mutex mutex_;
};

}  // namespace radialis::detail
