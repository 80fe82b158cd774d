#include "radialis/approximation/detail/fit_failures.hpp"
#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/approximation/detail/fit_search.hpp"
#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/fit_choice.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
FitChoice<T> choose_fit(const PointSet<T>& nodes, const std::type_identity_t<Matrix<T>>& values,
                        DataFitOptions<T> options, const FitUnknowns& unknowns) {
  detail::require_fit_input(nodes, values, options);
  require(unknowns.scale || unknowns.smoothing || unknowns.axis_scales,
          "there is nothing to choose");
  require(!unknowns.axis_scales || !options.axes.geographic,
          "longitude and latitude have no scales to choose");
  const detail::ValueUnits<T> units(values);
  detail::FitProblem problem = detail::in_double(nodes, units.divided(values), units, options);
  detail::FoundFit found;
  detail::explaining_failure([&] { return problem; },
                             [&] { found = detail::search_fit(problem, unknowns); });

  const auto decimal = [](double x) { return parse_real<T>(detail::four_digits(x)); };
  if (unknowns.axis_scales) options.axes.scales = found.options.axes.scales.unaryExpr(decimal);
  if (unknowns.smoothing) options.smoothing = decimal(found.options.smoothing);
  if (unknowns.scale) {
    const AxisMap<T> axes(nodes, options.axes, options.degree_or_default());
    const T extent = detail::extent_of(axes.flat(nodes));
    options.kernel = options.kernel.with_scale(decimal(found.relative_scale) * extent);
    options.sparse = found.options.sparse;
  }
  return {std::move(options), units.restored(found.errors.cast<T>().transpose()).transpose()};
}

RADIALIS_INSTANTIATE_FUNCTION(choose_fit)

}  // namespace radialis
