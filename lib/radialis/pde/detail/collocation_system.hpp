#pragma once

#include <optional>
#include <vector>

#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/sparse_qr.hpp"
#include "radialis/pde/detail/local_method.hpp"

namespace radialis::detail {

/// The sparse equations of a local method, for a field of one or more components. Unknown
/// `components * i + c` is component `c` at node `i`. Rows are scaled to a largest entry of 1.
template <Real T>
class CollocationSystem {
 public:
  /// For a point's index, an equation per row. Entry `c * operators + k` multiplies operator `k`
  /// of component `c`.
  using Equations = std::function<Matrix<T>(Index)>;

  CollocationSystem(Index nodes, int components) : nodes_(nodes), components_(components) {}

  /// Appends the equations at each point. If the points are the nodes from `first_node` on, a nodal
  /// scheme takes their values from the unknowns themselves.
  void collocate(const LocalMethod<T>& scheme, const PointSet<T>& points,
                 std::optional<Index> first_node,
                 const std::vector<DifferentialOperator<T>>& operators, const Equations& equations);

  /// Appends an equation that gives this unknown.
  void prescribe(int unknown);

  /// Ends the assembly. More equations than unknowns are solved in the least-squares sense, by QR.
  void factor(bool iterate, const IterativeOptions& options);

  /// An estimate, from a direct solver.
  [[nodiscard]] std::optional<T> condition() const;

  /// The unknowns, for an entry of `right` per equation. Sets `iterations` if it iterates.
  [[nodiscard]] Vector<T> solve(const Vector<T>& right, int& iterations) const;

 private:
  /// False if the row is zero.
  bool end_row();

  Index nodes_;
  int components_;
  std::vector<int> starts_{0};
  std::vector<int> columns_;
  std::vector<T> entries_;
  std::vector<T> divisors_;
  std::optional<SparseLu<T>> lu_;
  std::optional<SparseQr<T>> qr_;
  std::optional<IterativeSolver> iterative_;
};

}  // namespace radialis::detail
