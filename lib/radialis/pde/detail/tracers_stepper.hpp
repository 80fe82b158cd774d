#pragma once

#include "radialis/pde/detail/checkpoint_file.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::detail {

/// Takes several tracers through each step of one `TransportStepper`, which so finds the step's
/// trajectories and weights once. The run's values are those of the first tracer. Its history is
/// that tracer's, and then the values and the history of each other.
template <Real T>
class TracersStepper final : public Stepper<T> {
 public:
  /// Of each tracer, in the first's values and the history.
  static constexpr int kVectors = 1 + kTransportHistorySize;

  /// It refers to all but the `nodes`. The `observer` sees each tracer in turn.
  TracersStepper(TransportStepper<T>& stepper, const OwnNodes<T>& nodes,
                 std::span<const Function<T>> initial, const FieldObserver<T>& observer)
      : stepper_(stepper),
        initial_(initial),
        observer_(observer),
        fixers_(initial.size(), stepper.fixer()),
        own_{{nodes.points, {}}, std::vector<Vector<T>>(kTransportHistorySize)} {
    for (const Function<T>& f : initial) {
      starts_.push_back(sample_initial(f, nodes.points, *nodes.backend));
      require(!nodes.backend->any(!isfinite(max_norm(starts_.back()))),
              "the initial values of tracer {} hold an infinite or NaN one", starts_.size() - 1);
      const Matrix<double> rounded = starts_.back().transpose().template cast<double>();
      identity_ += fmt::format(" tracer {}", hash_by_node(*nodes.backend, rounded));
    }
  }

  [[nodiscard]] const Vector<T>& start(std::size_t tracer) const { return starts_[tracer]; }

  [[nodiscard]] StepperTraits<T> traits() const override {
    StepperTraits<T> traits = stepper_.traits();
    traits.identity += identity_;
    traits.history = static_cast<int>(initial_.size()) * kVectors - 1;
    return traits;
  }

  void take(const Step<T>& step, RunState<T>& state) override {
    for (std::size_t k = 0; k < initial_.size(); ++k) {
      exchange(k, state);
      if (step.number == 1) own_.u.values = starts_[k];
      if (k == growths_.size()) growths_.push_back(first_check(k));
      const Step<T> own{step.number, step.t, step.dt, step.backend, growths_[k]};
      stepper_.start_from(initial_[k]);
      stepper_.take(own, own_);
      own.check(own_.u.nodes, own_.u.values);
      if (observer_) observer_(step.number, step.t, own_.u);
      exchange(k, state);
    }
    step.allow_value(max_norm(state.u.values));  // It has passed a check of its own.
  }

 private:
  /// Each tracer has a bound of its own, since their sizes may differ by many orders. After a
  /// checkpoint it starts from the tracer's extremes so far.
  [[nodiscard]] BlowUpCheck<T> first_check(std::size_t k) const {
    const StepperTraits<T> traits = stepper_.traits();
    BlowUpCheck<T> check(starts_[k], fmt::format("for tracer {}, {}", k, traits.likely_cause),
                         traits.growth_limit);
    check.allow_value(max_norm(own_.history[kLeast]));
    check.allow_value(max_norm(own_.history[kGreatest]));
    return check;
  }

  /// Swaps all that belongs to tracer `k` into the stepper's hands, or back.
  void exchange(std::size_t k, RunState<T>& state) {
    own_.u.values.swap(k == 0 ? state.u.values : state.history[k * kVectors - 1]);
    for (int j = 0; j < kTransportHistorySize; ++j) {
      own_.history[j].swap(state.history[k * kVectors + j]);
    }
    stepper_.fixer().swap(fixers_[k]);
  }

  TransportStepper<T>& stepper_;
  std::span<const Function<T>> initial_;
  const FieldObserver<T>& observer_;
  std::vector<std::optional<MassFixer<T>>> fixers_;
  std::vector<BlowUpCheck<T>> growths_;
  RunState<T> own_;
  std::vector<Vector<T>> starts_;
  std::string identity_;
};

}  // namespace radialis::detail
