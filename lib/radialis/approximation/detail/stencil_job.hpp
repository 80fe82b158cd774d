#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// The `nearest` nodes but one: `node`, which a repeated one may precede, or failing it the last.
inline std::vector<int> without_node(std::span<const int> nearest, int node) {
  std::vector<int> rest(nearest.begin(), nearest.end());
  rest.erase(std::find(rest.begin(), rest.end() - 1, node));
  return rest;
}

/// One call of `Stencils`: takes each stencil from the fast solver to the generic one, and mends
/// those that are lopsided or not unisolvent. It refers to its arguments, and is used once.
template <Real T>
class StencilJob {
 public:
  using Operators = std::vector<DifferentialOperator<T>>;

  /// The `operators` are in the tangent frames. Stencil `i` leaves out the node `omitted[i]`, if
  /// there are any.
  StencilJob(const Stencils<T>& stencils, const PointSet<T>& targets, const Operators& operators,
             std::span<const int> omitted = {});

  /// On exactly these stencils, a column per target.
  std::vector<StencilMatrix<T>> solve_given(NeighbourTable table);
  /// On the nearest nodes, or on others where those fail.
  std::vector<StencilMatrix<T>> solve_nearest(NeighbourTable table);

 private:
  static constexpr Index kGenericSolvesPerTask = 4;

  /// The work of the generic solver.
  struct Solved {
    std::vector<int> nodes;
    Matrix<T> weights;  ///< A column per operator.
    T condition;
    bool grew = false;
  };

  /// The following return or take the targets that are still without weights, ascending.
  std::vector<Index> solve_fast(NeighbourTable table);
  std::vector<Index> solve_if_possible(const std::vector<Index>& pending);
  std::vector<Index> surround(const std::vector<Index>& heavy, const std::vector<Index>& failed);
  void solve_or_throw(const std::vector<Index>& pending, bool may_grow);

  [[nodiscard]] Solved solve_generic(Index i, std::vector<int> nodes) const;
  [[nodiscard]] std::optional<Solved> try_generic(Index i, std::vector<int> nodes,
                                                  Index most_nodes) const;
  [[nodiscard]] Solved solve_growing(Index i, std::vector<int> nodes, Index most_nodes) const;
  [[nodiscard]] std::vector<int> nearest_nodes(Index i, Index count) const;
  [[nodiscard]] std::vector<int> nodes_of(Index i) const;
  [[nodiscard]] Matrix<T> weights_of(Index i) const;
  /// The sum of the moduli of its weights, over `heavy_weights`: the largest among the operators.
  [[nodiscard]] T heaviness(Index i) const;
  [[nodiscard]] std::vector<Index> heavy_targets(const std::vector<Index>& failed) const;
  [[nodiscard]] Matrix<double> offsets_of(Index i, const std::vector<int>& nodes) const;
  /// On stencils of at least the `usual_size`. None where they fail.
  std::vector<std::optional<Solved>> solve_each(std::vector<std::vector<int>> stencils,
                                                Index usual_size);
  void store(Index i, Solved solved);
  void report() const;
  std::vector<StencilMatrix<T>> finish();

  const Stencils<T>& stencils_;
  const PointSet<T>& targets_;
  const Operators& operators_;
  std::span<const int> omitted_;
  NeighbourTable table_;
  std::vector<Matrix<T>> weights_;  ///< A table like that for each operator.
  /// The stencils that have another size, or few digits left.
  std::map<Index, Solved> exceptions_;
};

}  // namespace radialis::detail
