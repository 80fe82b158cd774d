#pragma once

#include "radialis/approximation/data_fit_options.hpp"
#include "radialis/approximation/detail/global_solve.hpp"
#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/node_reach.hpp"
#include "radialis/approximation/leave_one_out.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/geometry/detail/extent.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

namespace radialis::detail {

/// The arithmetic of a `DataFit`: an interpolant of any kind behind an `AxisMap`. Points and
/// operators are in the coordinates as given. Only a dense system has a cheap inverse, so for the
/// other smooth fits, stencils stand in for their variances and leave-one-out errors.
template <Real T>
class Predictor {
 public:
  using Operator = DifferentialOperator<T>;
  using Variances = typename GramSystem<T>::Variances;

  /// `may_fall_back` is as for a `GlobalSolve`.
  Predictor(const PointSet<T>& nodes, Matrix<T> values, const DataFitOptions<T>& options,
            bool may_fall_back = true);

  [[nodiscard]] const AxisMap<T>& axes() const { return axes_; }
  [[nodiscard]] Index columns() const { return values_.cols(); }
  /// Whether each call of `evaluate` takes time for all the nodes, or for sorting the points.
  [[nodiscard]] bool wants_many_points() const { return dense_ == nullptr && !sparse_; }
  /// That of a local fit in `double`, which is among the bent nodes.
  [[nodiscard]] std::optional<NeighbourSearch> search() const;
  [[nodiscard]] NodeReach reach() const;
  /// Of a dense system; otherwise 1.
  [[nodiscard]] T condition() const { return dense_ != nullptr ? dense_->condition() : T(1); }

  [[nodiscard]] Matrix<T> evaluate(const PointSet<T>& points,
                                   const Operator& op = Operator::identity()) const;
  /// As `GramSystem::error_variances`.
  [[nodiscard]] Variances variances(const PointSet<T>& points, const Operator& op) const;

  /// At up to `most` of the nodes that the polynomials can spare, and at those in `also`.
  [[nodiscard]] LeftOut<T> leave_out(Index most, bool with_variances,
                                     std::span<const int> also = {}) const;
  /// The same by stencils that leave out all nodes within the `radius`, where enough are left.
  [[nodiscard]] LeftOut<T> leave_out_within(double radius, Index most) const;
  /// Throws `InvalidInput` unless the kernel is a covariance.
  void require_variances() const;

 private:
  /// Whether the fit is one function, in bent coordinates.
  [[nodiscard]] bool is_smooth() const { return global_ || sparse_ || partition_; }
  [[nodiscard]] Stencils<T> stencils_of(int size) const;
  [[nodiscard]] LeftOut<T> leave_out_locally(const Stencils<T>& stencils, std::vector<int> rows,
                                             bool with_variances) const;
  [[nodiscard]] Variances local_variances(const StencilMatrix<T>& stencils,
                                          const PointSet<T>& flat_points,
                                          const Operator& flat_op) const;

  AxisMap<T> axes_;
  PointSet<T> nodes_;  ///< Flat.
  Matrix<T> values_;
  StencilOptions<T> space_;
  std::shared_ptr<GlobalSolve<T>> global_;
  typename GlobalSolve<T>::Solution solution_;
  const GramSystem<T>* dense_ = nullptr;  ///< That of `global_`, if it found the solution.
  std::optional<PartitionInterpolant<T>> partition_;
  std::optional<SparseInterpolant<T>> sparse_;
  std::optional<Stencils<T>> stencils_;
};

}  // namespace radialis::detail
