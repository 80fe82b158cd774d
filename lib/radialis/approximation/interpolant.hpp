#pragma once

#include <memory>
#include <optional>

#include "radialis/approximation/global_system.hpp"

namespace radialis {

/// The global interpolant of `GramSystem`, to values or to any other functionals. The dense solver
/// warns if few digits are left; large systems go to the fast one (`GlobalSolver`).
template <Real T>
class Interpolant {
 public:
  /// `values` has a row per functional. Its columns share one factorisation or preconditioner.
  Interpolant(const Functionals<T>& data, const Matrix<T>& values,
              const InterpolantOptions<T>& options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values. After a fast solve each call takes
  /// time in proportion to the nodes and points together, so pass many points at once.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// The dense system. After a fast solve, the first call factors it.
  [[nodiscard]] const GramSystem<T>& system() const;

  /// Nothing if the dense solver found this interpolant.
  [[nodiscard]] std::optional<FastSolve> fast_solve() const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace radialis
