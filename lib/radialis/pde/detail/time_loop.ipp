#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/saved_run.hpp"
#include "radialis/pde/detail/time_loop.hpp"

namespace radialis::detail {

template <Real T>
RunResult<T> run_steps(Stepper<T>& stepper, NodalField<T> u, const Run<T>& run,
                       const Backend& backend) {
  const Index size = u.nodes.size();
  require(u.values.size() == size, "there are {} values for {} nodes", u.values.size(), size);
  const int steps = steps_between<T>(run.start_time, run.end_time, run.dt);
  const StepperTraits<T> traits = stepper.traits();
  BlowUpCheck<T> growth(Vector<T>::Constant(1, backend.largest(max_norm(u.values))),
                        traits.likely_cause, traits.growth_limit);
  RunState<T> state{std::move(u), std::vector<Vector<T>>(traits.history, Vector<T>::Zero(size))};

  std::optional<AmplificationWatch<T>> watch;
  if (traits.may_amplify && isfinite(traits.growth_limit)) {
    watch.emplace(state.u.values, backend, traits.keeps_peaks);
  }

  const std::filesystem::path& path = run.checkpoints.path;
  const int every = run.checkpoints.every;
  std::optional<SavedRun<T>> saved;
  if (!path.empty()) {
    require(every >= 1, "checkpoints must be at least 1 step apart, not {}", every);
    saved.emplace(run, traits, state.u, backend).restore(state, growth);
    require(state.step <= steps, "the checkpoint {} is at step {}, past the last of this run, {}",
            path.string(), state.step, steps);
    if (watch && state.step > 0) watch->allow_values(state.u.values);
  }

  const int resumed_steps = state.step;
  while (state.step < steps) {
    const int n = ++state.step;
    const Step<T> step{n,      run.start_time + n * run.dt, run.dt, backend,
                       growth, watch ? &*watch : nullptr};
    stepper.take(step, state);
    step.check(state.u.nodes, state.u.values);
    // In every step it would cost a fast one 4% of its time.
    constexpr int kWatchEvery = 8;
    if (watch && (n % kWatchEvery == 0 || n == steps)) watch->check(n, step.t, state.u.values);
    // The observer comes first, so that a resumed run may repeat its output but never misses any.
    if (run.observer) run.observer(n, step.t, state.u);
    if (saved && (n % every == 0 || n == steps)) saved->save(state, growth);
  }
  return {std::move(state.u), resumed_steps, std::move(state.history)};
}

RADIALIS_INSTANTIATE_FUNCTION(run_steps)

}  // namespace radialis::detail
