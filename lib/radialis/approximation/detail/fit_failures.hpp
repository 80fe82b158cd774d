#pragma once

#include "radialis/approximation/detail/fit_problem.hpp"

// The causes of a fit that cannot be solved.

namespace radialis::detail {

/// Throws an error of the same class with the true cause, if the data show one; otherwise returns.
void throw_if_explained(const FitProblem& problem, const SingularMatrix& error);
void throw_if_explained(const FitProblem& problem, const NotUnisolvent& error);

/// Does the `work`, and names the cause of a failure if the `problem()` shows it.
template <std::invocable Problem, std::invocable Work>
void explaining_failure(Problem problem, Work work) {
  try {
    work();
  } catch (const SingularMatrix& error) {
    throw_if_explained(problem(), error);
    throw;
  } catch (const NotUnisolvent& error) {
    throw_if_explained(problem(), error);
    throw;
  }
}

}  // namespace radialis::detail
