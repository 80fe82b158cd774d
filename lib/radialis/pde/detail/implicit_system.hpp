#pragma once

#include "radialis/pde/detail/own_nodes.hpp"
#include "radialis/pde/detail/stepper.hpp"
#include "radialis/pde/transport_problem.hpp"

namespace radialis::detail {

/// The equations of an implicit step, `z - E z - w (D z + f(x, t, z)) = b`, with a weight `w` per
/// node: the part of the step that counts there, and 0 where `z` is prescribed.
template <Real T>
class ImplicitSystem {
 public:
  /// It refers to the `source` and the `nodes`, the first of which has the unknown `first_column`.
  ImplicitSystem(const TransportSource<T>& source, const OwnNodes<T>& nodes, Index first_column)
      : source_(source), nodes_(nodes), first_column_(first_column) {}

  /// `diffusion` has the rows of `D`, to which it refers, and `coupling` those of `E`.
  /// Without diffusion they are null and empty.
  void pose(const SparseRows<T>* diffusion, SparseRows<T> coupling, Vector<T> weights);

  /// By Newton's method from the guess `z`, if `f` depends on it. Throws `NumericalFailure`.
  [[nodiscard]] Vector<T> solve(const Vector<T>& b, Vector<T> z, const Step<T>& step);

  /// `f` at the last solution, and 0 where `w` is.
  [[nodiscard]] const Vector<T>& source_values() const { return f_; }
  /// The largest `df/du` there, or 0 if that is more.
  [[nodiscard]] const T& growth_rate() const { return growth_rate_; }

 private:
  [[nodiscard]] Vector<T> sample_source(const Vector<T>& z, const T& t) const;
  /// Takes `df/du` at `z` into the matrix, unless what it holds is near enough.
  void linearise(const Vector<T>& z, const Step<T>& step);
  /// Refuses, or warns of, a step that is too long for `df/du = slopes`.
  void check_growth(const Vector<T>& slopes, const Step<T>& step);
  [[nodiscard]] Vector<T> solve_linear(const Vector<T>& b, const Vector<T>& guess,
                                       const Step<T>& step);

  const TransportSource<T>& source_;
  const OwnNodes<T>& nodes_;
  Index first_column_;
  const SparseRows<T>* diffusion_ = nullptr;
  SparseRows<T> coupling_;
  Vector<T> weights_;
  Vector<T> slopes_ = Vector<T>::Zero(nodes_.size());
  SystemSolver<T> solver_;
  Vector<T> f_;
  T growth_rate_ = 0;
  bool warned_ = false;
};

}  // namespace radialis::detail
