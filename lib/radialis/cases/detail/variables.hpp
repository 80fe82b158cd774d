#pragma once

#include <optional>

#include "radialis/cases/detail/passage.hpp"
#include "radialis/cases/formula.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis::detail {

/// A formula of a case, with what a message needs to point at it.
struct StatedFormula {
  Formula formula;
  Spot spot;
  /// Such as "the equation".
  std::string role;
};

/// How often something is differentiated along each axis, and in time.
struct DerivativeOrders {
  MultiIndex space;
  int time = 0;
};

/// The names of the variables in a case's formulas: the coordinates, `t`, `u` and its derivatives,
/// `u_n`, the normal's components, and `lambda`.
///
/// On the sphere a derivative along `x_a` is the tangential one, `D_a = d_a - x_a (x . grad)`. Two
/// of those do not commute, so the variable `u_ab` stands for the covariant Hessian, as in the
/// solvers: `D_a u_b = u_ab - x_b u_a`.
class CaseVariables {
 public:
  explicit CaseVariables(int dimension, bool sphere = false);

  [[nodiscard]] int dimension() const { return static_cast<int>(coordinates.size()); }
  /// Of `x`, `y`, `z`, or `x1`, `x2` and so on.
  [[nodiscard]] std::optional<int> axis_of(std::string_view name) const;
  /// The variables of a subscript such as `yx`, `x1x1` or `t`, in its order. None if it is not one.
  [[nodiscard]] std::vector<std::string> steps_in(std::string_view subscript) const;
  [[nodiscard]] std::optional<DerivativeOrders> orders_in(std::string_view subscript) const;
  /// Nothing unless the variable is `u`, or one of its derivatives other than `u_n`.
  [[nodiscard]] std::optional<DerivativeOrders> orders_of(const std::string& variable) const;
  /// The one name of that derivative of `u`.
  [[nodiscard]] std::string name_of(const DerivativeOrders& orders) const;
  /// Of `u`, once along each of these axes.
  [[nodiscard]] std::string name_along(const std::vector<int>& axes) const;

  /// Along a coordinate or `t`, on which `u` depends too. For any other variable it is partial.
  [[nodiscard]] Formula derivative(const Formula& f, const std::string& along) const;
  /// `sum_a D_a v_a`. On the sphere, that of the tangential part of `v`.
  [[nodiscard]] Formula divergence(const std::vector<Formula>& v) const;
  /// The variables of these derivatives, each as often as it is taken.
  [[nodiscard]] std::vector<std::string> steps_of(const DerivativeOrders& orders) const;
  /// With the formula `u` in place of the unknown, and its derivatives in place of those.
  [[nodiscard]] Formula applied_to(const Formula& f, const Formula& u) const;

  std::vector<std::string> coordinates;
  std::vector<std::string> normals;
  /// The parameters in use, each after those that it needs.
  std::vector<StatedFormula> parameters;
  bool on_sphere;

 private:
  /// Only if `curved` has the derivative of `u_b` its part along the normal.
  [[nodiscard]] Formula derivative(const Formula& f, const std::string& along, bool curved) const;
  [[nodiscard]] Formula position(int axis) const { return Formula::variable(coordinates[axis]); }
};

/// Whether a matrix of that `order`, by rows, is written as a multiple of the identity.
bool is_isotropic(const std::vector<Formula>& matrix, int order);

/// Whether the variable is `u` or any derivative of it.
inline bool is_of_unknown(const std::string& variable) {
  return variable == "u" || variable.starts_with("u_");
}

inline bool has_unknown(const Formula& f) {
  return std::ranges::any_of(f.variables(), is_of_unknown);
}

}  // namespace radialis::detail
