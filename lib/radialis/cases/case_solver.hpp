#pragma once

#include "radialis/cases/case.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "radialis/pde/nodal_field.hpp"

namespace radialis {

/// What does not apply to a run is empty.
template <Real T>
struct CaseSolution {
  /// At the end. Of an eigenproblem, the first mode.
  NodalField<T> u;
  /// Those of the run, or as a tolerance has changed them.
  std::optional<int> steps;
  /// Of the polynomials that were used.
  int degree = 0;
  /// At the nodes, from `exact` or `final`.
  std::optional<Vector<T>> expected;
  /// The largest at a node.
  std::optional<T> error;
  /// The 2-norm of the nodal errors, over that of the expected values.
  std::optional<T> l2_error;
  /// Of `error`. Of an eigenproblem, the largest for an eigenvalue.
  std::optional<T> estimate;
  /// Over all nodes and steps.
  std::optional<T> minimum;
  std::optional<T> maximum;
  /// Of the integral of `u` since the start, over that of `|u|` there.
  std::optional<T> mass_change;
  std::optional<NodalField<T>> probes;
  std::optional<Eigenmodes<T>> modes;
  bool misses_tolerance = false;
};

/// For a run in time.
template <Real T>
struct CaseControls {
  /// Is told which part of the work is done, from 0 to 1.
  std::function<void(double)> progress;
  /// Sees the start as number 0, and then the ends of up to `frames` spans of about one length. If
  /// a tolerance repeats the run, it starts again from 0.
  FieldObserver<T> observer;
  int frames = 24;
  /// The case fills in its `problem`.
  Checkpoints checkpoints;
};

namespace detail {

template <Real T>
struct CaseSolvers;

/// `solvers` is null for those of one process.
template <Real T>
CaseSolution<T> solve_case(const CaseData& data, const CaseRun& run,
                           const CaseControls<T>& controls, const CaseSolvers<T>* solvers);

}  // namespace detail

/// Makes one of the case's `runs()`, in `T` whatever precision the run names:
///
///     const Case drum = Case::read("drum.toml");
///     const CaseSolution<double> s = solve<double>(drum, drum.runs().front());
template <Real T>
CaseSolution<T> solve(const Case& c, const CaseRun& run, const CaseControls<T>& controls = {}) {
  return detail::solve_case<T>(c.data(), run, controls, nullptr);
}

}  // namespace radialis
