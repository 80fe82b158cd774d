#pragma once

#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/approximation/fit_choice.hpp"

namespace radialis::detail {

struct FoundFit {
  DataFitOptions<double> options;
  double relative_scale = 0;  ///< The kernel's, over the extent of the flat nodes.
  Vector<double> errors;
};

/// The search behind `choose_fit`.
FoundFit search_fit(const FitProblem& problem, const FitUnknowns& unknowns);

inline std::string four_digits(double x) {
  return fmt::format("{:.4g}", x);
}

}  // namespace radialis::detail
