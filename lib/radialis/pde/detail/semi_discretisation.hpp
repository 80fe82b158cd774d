#pragma once

#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/hermite_space.hpp"
#include "radialis/pde/method_of_lines.hpp"

namespace radialis::detail {

/// An `EvolutionProblem` as ordinary differential equations, for the values `y` at the nodes that
/// have no condition. It refers to the problem.
template <Real T>
class SemiDiscretisation {
 public:
  /// The linear part of the equations at a state.
  struct Slopes {
    /// A column per equation, with `dF/d(L_k u)` and, for the second order, `dF/du_t`.
    Matrix<T> of_arguments;
    /// Bounds the moduli of the eigenvalues of the system of first order.
    T spectral_radius;
    /// At which signals travel, for each equation.
    Vector<T> speeds;
    T least_diffusivity;
    /// Whether decay, and no motion, sets the radius, so that longer steps could be accurate.
    bool is_stiff = false;
  };

  SemiDiscretisation(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
                     const StencilOptions<T>& space);

  /// The nodes without a condition, ascending.
  [[nodiscard]] const std::vector<int>& evolving() const { return evolving_; }

  /// `F`. `v` is `y_t` for the second order, and else empty.
  [[nodiscard]] Vector<T> rates(const Vector<T>& y, const Vector<T>& v, const T& t) const;
  /// Throws `InvalidInput` if the problem is ill-posed at this state.
  [[nodiscard]] Slopes slopes(const Vector<T>& y, const Vector<T>& v, const T& t) const;
  /// `factor dF/dy`.
  [[nodiscard]] SparseRows<T> jacobian(const Slopes& slopes, const T& factor) const;

  /// `u` at all nodes.
  [[nodiscard]] Vector<T> values(const Vector<T>& y, const T& t) const {
    return space_->values(unknowns(y, t));
  }

 private:
  void set_conditions();
  /// Of the `HermiteSpace`.
  [[nodiscard]] Vector<T> unknowns(const Vector<T>& y, const T& t) const;
  /// The last argument of `F`, a column per equation.
  [[nodiscard]] Matrix<T> arguments(const Vector<T>& y, const Vector<T>& v, const T& t) const;

  const EvolutionProblem<T>& problem_;
  OwnNodes<T> nodes_;
  T extent_;
  std::vector<int> evolving_;
  /// For each node of the boundary. One that evolves has no data.
  std::vector<NodeCondition<T>> conditions_;
  std::optional<HermiteSpace<T>> space_;
  /// For each operator.
  std::vector<SparseRows<T>> rows_;
  std::vector<OperatorParts<T>> parts_;
  /// The sum of the moduli in each of those rows, laid out as the arguments are.
  Matrix<T> row_sums_;
};

}  // namespace radialis::detail
