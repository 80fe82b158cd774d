#pragma once

#include "cli/operator_name.hpp"
#include "numbers.hpp"
#include "radialis/approximation/axis_map.hpp"
#include "radialis/approximation/stencils.hpp"

namespace radialis::python {

void bind_fits(nb::module_& module);
void bind_nodes(nb::module_& module);
void bind_operators(nb::module_& module);
void bind_cases(nb::module_& module);
void bind_proofs(nb::module_& module);

/// From 0 to 1, for the thread that shows it.
void report_progress(double done);

/// The scales, if any; whether the ranges take their place; the periods; whether it is geographic.
using GivenAxes = std::tuple<Given, bool, Given, bool>;

template <Real T>
AxisOptions<T> axes_of(const GivenAxes& given, const PointSet<T>& nodes) {
  AxisOptions<T> axes{.scales = vector_of<T>(std::get<0>(given)),
                      .periods = vector_of<T>(std::get<2>(given)),
                      .geographic = std::get<3>(given)};
  if (std::get<1>(given)) axes.scales = axis_ranges(nodes, axes.periods);
  return axes;
}

template <Real T>
DifferentialOperator<T> operator_of(const std::string& text, int dimension) {
  return cli::sum_of_partials<T>(
      cli::parse_operator(text, std::vector<std::string>(dimension), "operator"));
}

inline StencilChoice stencil_choice(bool nearest) {
  return nearest ? StencilChoice::kNearest : StencilChoice::kSurrounding;
}

}  // namespace radialis::python
