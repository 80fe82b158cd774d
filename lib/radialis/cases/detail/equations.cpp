#include "radialis/cases/detail/equations.hpp"

#include "radialis/cases/detail/formula_node.hpp"

namespace radialis::detail {
namespace {

std::set<std::string> unknowns_of(const Formula& f) {
  std::set<std::string> names = f.variables();
  std::erase_if(names, [](const std::string& name) { return !is_of_unknown(name); });
  return names;
}

Formula without(const Formula& f, const std::set<std::string>& variables) {
  return f.substituted([&](const std::string& name) {
    return variables.contains(name) ? 0 : Formula::variable(name);
  });
}

bool any_nonzero(const std::vector<Formula>& formulas) {
  return std::ranges::any_of(formulas, [](const Formula& f) { return f != 0; });
}

std::string objection_in_equation(const CaseVariables& variables, const std::string& variable) {
  if (variable == "u_n" || variable.starts_with("n_")) {
    return fmt::format("{} belongs to the boundary, and has no meaning in the equation", variable);
  }
  const std::optional<DerivativeOrders> orders = variables.orders_of(variable);
  if (!orders) return "";
  const int space = total_degree(orders->space);
  if (space > 2 || orders->time > 2) {
    return fmt::format("{} is not supported: derivatives may be of up to second order", variable);
  }
  if (space == 0 || orders->time == 0) return "";
  return fmt::format("{} is not supported: a derivative is in space or in time, not both",
                     variable);
}

std::optional<TransportForm> transport_form(const Formula& rate, const CaseVariables& variables) {
  std::set<std::string> derivatives = unknowns_of(rate);
  derivatives.erase("u");
  if (!is_affine(rate, derivatives)) return std::nullopt;
  TransportForm form{{}, principal_part(rate, variables), without(rate, derivatives)};
  const int d = variables.dimension();
  // The solver's flux is tangential, which gives its divergence a further term.
  const bool bends = variables.on_sphere && !is_isotropic(form.diffusivity, d);
  for (int b = 0; b < d; ++b) {
    Formula spreading;
    for (int a = 0; a < d; ++a) {
      const Formula& k = form.diffusivity[a * d + b];
      if (k.depends_on("u") || k.depends_on("t")) return std::nullopt;
      spreading = spreading + variables.derivative(k, variables.coordinates[a]);
      if (bends) spreading = spreading - 3 * k * Formula::variable(variables.coordinates[a]);
    }
    form.velocity.push_back(spreading - rate.derivative(variables.name_along({b})));
    if (form.velocity.back().depends_on("u")) return std::nullopt;
  }
  return form;
}

void solve_for_rate(CaseEquation& equation, const CaseVariables& variables) {
  const auto& [residual, spot, role] = equation.residual;
  const std::string highest = equation.time_order == 1 ? "u_t" : "u_tt";
  const Formula factor = residual.derivative(highest);
  if (!is_affine(residual, {highest}) || factor == 0) {
    spot.refuse("this equation is not supported: it must be linear in {}", highest);
  }
  if (equation.time_order == 2 && equation.space_order == 1) {
    spot.refuse("this equation is ill-posed: u_tt needs second derivatives in space, or none");
  }
  equation.rate = -residual.with(highest, 0) / factor;
  if (equation.time_order == 1) equation.transport = transport_form(equation.rate, variables);
}

void require_eigenproblem(const CaseEquation& equation) {
  const auto& [residual, spot, role] = equation.residual;
  const Formula weight = residual.derivative("lambda");
  if (!equation.is_linear || !is_affine(residual, {"lambda"}) ||
      unknowns_of(weight) != std::set<std::string>{"u"} ||
      without(residual, unknowns_of(residual)) != 0) {
    spot.refuse(
        "with lambda this is an eigenproblem, which must read L u = lambda*w*u for a linear L. If "
        "lambda is a given number, put it under [parameters]");
  }
}

}  // namespace

bool TransportForm::moves() const {
  return any_nonzero(velocity);
}

bool TransportForm::diffuses() const {
  return any_nonzero(diffusivity);
}

std::vector<Formula> principal_part(const Formula& f, const CaseVariables& variables) {
  const std::set<std::string> present = f.variables();
  std::vector<Formula> k;
  for (int a = 0; a < variables.dimension(); ++a) {
    for (int b = 0; b < variables.dimension(); ++b) {
      const std::string name = variables.name_along({a, b});
      k.push_back(present.contains(name) ? f.derivative(name) / (a == b ? 1 : 2) : 0);
    }
  }
  return k;
}

std::string objection_to_time(const CaseEquation& equation, const std::string& variable) {
  if (variable != "t" || equation.time_order > 0) return "";
  return "t has no meaning here, since the equation has no u_t or u_tt";
}

CaseEquation read_equation(const CaseEntry& entry, CaseScope& scope,
                           const std::optional<StatedFormula>& manufactured) {
  const CaseVariables& variables = scope.variables();
  const Syntax syntax = parse_equation(entry.text());
  CaseEquation equation{{scope.scalar(syntax), entry.value.start, "the equation"}};
  Formula& residual = equation.residual.formula;
  const Spot& spot = equation.residual.spot;
  scope.object(syntax, residual,
               [&](const std::string& name) { return objection_in_equation(variables, name); });
  const std::set<std::string> unknowns = unknowns_of(residual);
  if (unknowns.empty()) spot.refuse("the unknown is called u, and the equation does not have it");
  for (const std::string& name : unknowns) {
    const DerivativeOrders orders = *variables.orders_of(name);
    equation.time_order = std::max(equation.time_order, orders.time);
    equation.space_order = std::max(equation.space_order, total_degree(orders.space));
  }
  scope.object(syntax, residual, [&](const std::string& name) -> std::string {
    if (name != "lambda" || equation.time_order == 0) return objection_to_time(equation, name);
    return "an eigenproblem has no time. If lambda is a given number, put it under [parameters]";
  });
  if (equation.time_order == 0 && equation.space_order < 2) {
    spot.refuse(
        "a steady equation without second derivatives is not supported: add diffusion, or "
        "add u_t and run until it settles");
  }
  equation.is_linear = is_affine(residual, unknowns);
  equation.has_eigenvalue = residual.depends_on("lambda");
  if (equation.has_eigenvalue) {
    require_eigenproblem(equation);
  } else if (manufactured) {
    residual = manufactured->spot.blamed_for(
        [&] { return residual - variables.applied_to(residual, manufactured->formula); });
    equation.residual.role += ", with its manufactured source,";
  }
  equation.rate = residual;
  if (equation.time_order > 0) solve_for_rate(equation, variables);
  for (const std::string& name : unknowns_of(equation.rate)) {
    if (name != "u_t") equation.unknowns.push_back(name);
  }
  return equation;
}

CaseCondition read_condition(const CaseEntry& entry, CaseScope& scope, const CaseEquation& equation,
                             const std::optional<StatedFormula>& manufactured) {
  if (entry.kind != CaseEntry::Kind::kText) {
    entry.value.start.refuse(R"(a condition is an equation in quotes, such as "u = 0")");
  }
  const CaseVariables& variables = scope.variables();
  const Syntax syntax = parse_equation(entry.text());
  const Spot& spot = entry.value.start;
  CaseCondition c{{scope.scalar(syntax), spot, fmt::format("the condition on '{}'", entry.key)},
                  entry.key_spot};
  Formula& residual = c.residual.formula;
  scope.object(syntax, residual, [&](const std::string& name) -> std::string {
    const std::optional<DerivativeOrders> orders = variables.orders_of(name);
    if (name == "lambda" || (orders && (orders->time > 0 || total_degree(orders->space) > 1))) {
      return fmt::format("{} is not supported in a condition, which may have u and u_n", name);
    }
    return objection_to_time(equation, name);
  });
  if (!has_unknown(residual)) spot.refuse("a condition must have u or u_n");
  if (manufactured) residual = residual - variables.applied_to(residual, manufactured->formula);
  c.as_written = residual;
  for (int axis = 0; axis < variables.dimension(); ++axis) {
    c.direction.push_back(residual.derivative(variables.name_along({axis})));
  }
  if (!any_nonzero(c.direction)) c.direction.clear();
  for (int axis = 0; axis < variables.dimension(); ++axis) {
    const Formula slope = Formula::variable(variables.normals[axis]) * Formula::variable("u_n");
    const std::string name = variables.name_along({axis});
    residual = residual.with(name, slope);
    for (Formula& part : c.direction) part = part.with(name, slope);
  }

  c.is_linear = is_affine(residual, {"u", "u_n"});
  if (c.is_linear) {
    c.alpha = residual.derivative("u");
    c.beta = residual.derivative("u_n");
    c.g = -without(residual, {"u", "u_n"});
  }
  if (equation.time_order > 0 &&
      (!c.is_linear || c.alpha.depends_on("t") || c.beta.depends_on("t"))) {
    spot.refuse(
        "this condition is not supported in time. It must read a*u + b*u_n = g, where only "
        "g depends on t");
  }
  if (equation.has_eigenvalue && (!c.is_linear || c.g != 0)) {
    spot.refuse("a condition of an eigenproblem must read a*u + b*u_n = 0");
  }
  return c;
}

}  // namespace radialis::detail
