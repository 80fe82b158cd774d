#pragma once

#include <optional>
#include <vector>

#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis::detail {

/// What the local methods share: weights that turn an unknown per node into derivatives anywhere.
template <Real T>
class LocalMethod {
 public:
  using Operators = std::vector<DifferentialOperator<T>>;
  /// Takes the index of a block's first target, and the block's weights for each operator.
  using BlockVisitor = std::function<void(Index, const std::vector<StencilMatrix<T>>&)>;

  /// Only Hermite RBF-FD has `unknowns` other than values.
  LocalMethod(const Functionals<T>& unknowns, const CollocationOptions<T>& options);

  /// Whether an unknown is its functional of the solution. Those of MLS are mere coefficients.
  [[nodiscard]] bool nodal() const { return nodal_; }

  /// Finds the weights block by block, so that only a block's are ever stored.
  void for_each_block(const PointSet<T>& targets, const Operators& operators,
                      const BlockVisitor& visit) const;

  [[nodiscard]] StencilMatrix<T> values_at(const PointSet<T>& targets) const;

  /// For each operator, a row per target and a column per column of `unknowns`.
  [[nodiscard]] std::vector<Matrix<T>> evaluate(const Matrix<T>& unknowns,
                                                const PointSet<T>& targets,
                                                const Operators& operators) const;

 private:
  [[nodiscard]] std::vector<StencilMatrix<T>> weights(const PointSet<T>& targets,
                                                      const Operators& operators) const;

  bool nodal_;
  std::optional<Stencils<T>> stencils_;
  std::optional<MovingLeastSquares<T>> fits_;
};

}  // namespace radialis::detail
