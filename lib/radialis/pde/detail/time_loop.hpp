#pragma once

#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/departures.hpp"
#include "radialis/pde/detail/stepper.hpp"

namespace radialis::detail {

/// What every scheme's `advance` is asked for.
template <Real T>
struct Run {
  T dt;
  T end_time;
  T start_time;
  /// A reference, since an observer may keep a state of its own.
  const FieldObserver<T>& observer;
  const Checkpoints& checkpoints;
};

template <Real T>
struct RunResult {
  NodalField<T> u;
  /// The steps that a checkpoint had already taken.
  int resumed_steps;
  std::vector<Vector<T>> history;
};

/// The time loop. It counts the steps, and after each checks for growth, calls the observer and
/// keeps the checkpoint. It starts from `u`, or from that checkpoint.
template <Real T>
RunResult<T> run_steps(Stepper<T>& stepper, NodalField<T> u, const Run<T>& run,
                       const Backend& backend = Backend());

/// Shows the values alone to `observer`, which it refers to.
template <Real T>
FieldObserver<T> observing_values(const StepObserver<T>& observer) {
  if (!observer) return {};
  return [&observer](int step, const T& t, const NodalField<T>& u) { observer(step, t, u.values); };
}

template <Real T>
Vector<T> sample_initial(const Function<T>& initial, const PointSet<T>& nodes,
                         const Backend& backend = Backend()) {
  require(static_cast<bool>(initial), "the initial function is missing");
  Vector<T> u;
  backend.together([&] { u = sample(initial, nodes); });
  return u;
}

}  // namespace radialis::detail
