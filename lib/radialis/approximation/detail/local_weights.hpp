#pragma once

#include <variant>

#include "radialis/approximation/detail/weight_source.hpp"
#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// The weights of `Stencils` or of moving least squares. Long lists of targets are taken in blocks,
/// so that only a block's weights are ever stored.
template <Real T>
class LocalWeights final : public WeightSource<T> {
 public:
  explicit LocalWeights(Stencils<T> stencils) : method_(std::move(stencils)) {}
  explicit LocalWeights(MovingLeastSquares<T> fits) : method_(std::move(fits)) {}

  void for_each(const PointSet<T>& points, const std::vector<int>& chosen,
                const OperatorList<T>& operators,
                const typename WeightSource<T>::Visitor& visit) const override;

  [[nodiscard]] NodalRows<T> interpolation(const PointSet<T>& points,
                                           const std::vector<int>& chosen) const override {
    return {std::move(
        weights_of_each(points.subset(chosen), {DifferentialOperator<T>::identity()}).front())};
  }

  [[nodiscard]] bool nodal() const override;

  [[nodiscard]] std::vector<StencilMatrix<T>> weights_of_each(
      const PointSet<T>& targets, const OperatorList<T>& operators) const;

  /// For each operator, a row per target and a column per column of `unknowns`.
  [[nodiscard]] std::vector<Matrix<T>> evaluate(const Matrix<T>& unknowns,
                                                const PointSet<T>& targets,
                                                const OperatorList<T>& operators) const;

 private:
  [[nodiscard]] Index targets_per_block(const OperatorList<T>& operators) const;

  std::variant<Stencils<T>, MovingLeastSquares<T>> method_;
};

}  // namespace radialis::detail
