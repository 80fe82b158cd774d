#include "radialis/cases/detail/variables.hpp"

namespace radialis::detail {

CaseVariables::CaseVariables(int dimension, bool sphere) : on_sphere(sphere) {
  for (int axis = 0; axis < dimension; ++axis) {
    coordinates.push_back(dimension <= 3 ? std::string(1, "xyz"[axis])
                                         : fmt::format("x{}", axis + 1));
    normals.push_back("n_" + coordinates.back());
  }
}

std::optional<int> CaseVariables::axis_of(std::string_view name) const {
  for (int axis = 0; axis < dimension(); ++axis) {
    if (name == fmt::format("x{}", axis + 1)) return axis;
    if (axis < 3 && name == std::string_view("xyz").substr(axis, 1)) return axis;
  }
  return std::nullopt;
}

std::vector<std::string> CaseVariables::steps_in(std::string_view subscript) const {
  std::vector<std::string> steps;
  while (!subscript.empty()) {
    const std::string_view name = subscript.substr(0, subscript.find_first_not_of("0123456789", 1));
    subscript.remove_prefix(name.size());
    const std::optional<int> axis = axis_of(name);
    if (!axis && name != "t") return {};
    steps.push_back(axis ? coordinates[*axis] : "t");
  }
  return steps;
}

std::optional<DerivativeOrders> CaseVariables::orders_in(std::string_view subscript) const {
  const std::vector<std::string> steps = steps_in(subscript);
  if (steps.empty()) return std::nullopt;
  DerivativeOrders orders{MultiIndex(dimension())};
  for (const std::string& step : steps)
    ++(step == "t" ? orders.time : orders.space[*axis_of(step)]);
  return orders;
}

std::optional<DerivativeOrders> CaseVariables::orders_of(const std::string& variable) const {
  if (variable == "u") return DerivativeOrders{MultiIndex(dimension())};
  return is_of_unknown(variable) ? orders_in(variable.substr(2)) : std::nullopt;
}

std::string CaseVariables::name_of(const DerivativeOrders& orders) const {
  std::string subscript;
  for (const std::string& step : steps_of(orders)) subscript += step;
  return subscript.empty() ? "u" : "u_" + subscript;
}

std::string CaseVariables::name_along(const std::vector<int>& axes) const {
  DerivativeOrders orders{MultiIndex(dimension())};
  for (const int axis : axes) ++orders.space[axis];
  return name_of(orders);
}

Formula CaseVariables::derivative(const Formula& f, const std::string& along) const {
  return derivative(f, along, on_sphere);
}

Formula CaseVariables::derivative(const Formula& f, const std::string& along, bool curved) const {
  const std::optional<int> axis = axis_of(along);
  if (!axis && along != "t") return f.derivative(along);
  return f.total_derivative([&](const std::string& variable) -> Formula {
    require(variable != "u_n" && !variable.starts_with("n_"), "{} cannot be differentiated",
            variable);
    std::optional<DerivativeOrders> orders = orders_of(variable);
    if (!orders) {
      const Formula plain = variable == along ? 1 : 0;
      const std::optional<int> other = axis_of(variable);
      return on_sphere && axis && other ? plain - position(*axis) * position(*other) : plain;
    }
    Formula normal_part;
    if (curved && axis && total_degree(orders->space) == 1 && orders->time == 0) {
      normal_part =
          Formula::variable(steps_of(*orders)[0]) * Formula::variable(name_along({*axis}));
    }
    ++(axis ? orders->space[*axis] : orders->time);
    return Formula::variable(name_of(*orders)) - normal_part;
  });
}

Formula CaseVariables::divergence(const std::vector<Formula>& v) const {
  std::vector<Formula> slopes;
  for (int k = 0; k < dimension() * dimension() && on_sphere; ++k) {
    slopes.push_back(v[k / dimension()].derivative(name_along({k % dimension()})));
  }
  // For a multiple of `grad u` the normal parts add up to one of `x . grad u`, which is 0. Written
  // out, it would look like a flow.
  const bool curved = on_sphere && !is_isotropic(slopes, dimension());
  Formula sum;
  for (int a = 0; a < dimension(); ++a) sum = sum + derivative(v[a], coordinates[a], curved);
  // That sum holds twice the normal part of `v`, which carries nothing along the surface.
  const auto without_gradient = [&](const std::string& variable) {
    const std::optional<DerivativeOrders> orders = orders_of(variable);
    const bool is_slope = orders && total_degree(orders->space) == 1 && orders->time == 0;
    return is_slope ? Formula(0) : Formula::variable(variable);
  };
  for (int a = 0; a < dimension() && on_sphere; ++a) {
    sum = sum - 2 * position(a) * (curved ? v[a] : v[a].substituted(without_gradient));
  }
  return sum;
}

std::vector<std::string> CaseVariables::steps_of(const DerivativeOrders& orders) const {
  std::vector<std::string> steps;
  for (int axis = 0; axis < dimension(); ++axis)
    steps.insert(steps.end(), orders.space[axis], coordinates[axis]);
  steps.insert(steps.end(), orders.time, "t");
  return steps;
}

Formula CaseVariables::applied_to(const Formula& f, const Formula& u) const {
  return f.substituted([&](const std::string& variable) {
    if (const auto orders = orders_of(variable)) {
      Formula result = u;
      const std::vector<std::string> steps = steps_of(*orders);
      for (const std::string& step : steps) result = derivative(result, step);
      if (!on_sphere || total_degree(orders->space) != 2) return result;
      return result + Formula::variable(steps[0]) * derivative(u, steps[1]);
    }
    if (variable != "u_n") return Formula::variable(variable);
    Formula slope;
    for (int axis = 0; axis < dimension(); ++axis) {
      slope = slope + Formula::variable(normals[axis]) * u.derivative(coordinates[axis]);
    }
    return slope;
  });
}

bool is_isotropic(const std::vector<Formula>& matrix, int order) {
  for (int k = 0; k < order * order; ++k) {
    if (matrix[k] != (k % (order + 1) == 0 ? matrix[0] : 0)) return false;
  }
  return true;
}

}  // namespace radialis::detail
