#pragma once

#include "radialis/cases/detail/scope.hpp"

namespace radialis::detail {

/// The coefficients of `u_t + a . grad u = div(K grad u) + f(x, t, u)`.
struct TransportForm {
  [[nodiscard]] bool moves() const;
  [[nodiscard]] bool diffuses() const;

  std::vector<Formula> velocity;
  /// By rows.
  std::vector<Formula> diffusivity;
  Formula source;
};

/// The equation of a case, and the forms that the solvers need.
struct CaseEquation {
  /// The left side less the right, and less a manufactured source.
  StatedFormula residual;
  int time_order = 0;
  int space_order = 0;
  bool is_linear = true;
  /// Whether it reads `L u = lambda w u`.
  bool has_eigenvalue = false;
  /// In time, the highest derivative in terms of the rest. Otherwise the residual.
  Formula rate;
  /// The variables in `rate` that stand for `u` and its derivatives in space.
  std::vector<std::string> unknowns;
  std::optional<TransportForm> transport;
};

/// Refuses an equation that no solver takes. With `manufactured`, that formula solves it.
CaseEquation read_equation(const CaseEntry& entry, CaseScope& scope,
                           const std::optional<StatedFormula>& manufactured);

/// `K`, by rows, where `f` changes with the second derivatives of `u` as `sum K_ab u_ab` does.
std::vector<Formula> principal_part(const Formula& f, const CaseVariables& variables);

/// An equation in `u` and `u_n`.
struct CaseCondition {
  StatedFormula residual;
  Spot label_spot;
  /// The residual before derivatives along the axes gave way to `u_n`.
  Formula as_written;
  /// If so, it reads `alpha u + beta u_n = g`.
  bool is_linear = true;
  Formula alpha;
  Formula beta;
  Formula g;
  /// If it was written with derivatives along the axes, how it changes with each. That vector must
  /// be normal to the boundary.
  std::vector<Formula> direction;
  /// Or else along `K n`, and then `n . K grad u` stands for `u_n`.
  bool is_conormal = false;
};

CaseCondition read_condition(const CaseEntry& entry, CaseScope& scope, const CaseEquation& equation,
                             const std::optional<StatedFormula>& manufactured);

/// Why a formula of this equation's case cannot have the `variable`, if that is `t`.
std::string objection_to_time(const CaseEquation& equation, const std::string& variable);

}  // namespace radialis::detail
