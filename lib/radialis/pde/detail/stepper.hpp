#pragma once

#include <string>
#include <vector>

#include "radialis/kernels/kernel.hpp"
#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/detail/amplification.hpp"
#include "radialis/pde/detail/backend.hpp"
#include "radialis/pde/detail/words.hpp"
#include "radialis/pde/nodal_field.hpp"

namespace radialis::detail {

/// All that the next step needs, and so all that a checkpoint holds.
template <Real T>
struct RunState {
  NodalField<T> u;
  /// Other nodal values that the scheme carries along. They start as zero.
  std::vector<Vector<T>> history;
  /// How many steps have been taken.
  int step = 0;
};

/// The step from `t - dt` to `t`.
template <Real T>
struct Step {
  /// It must be told of each boundary and inflow value. Not collective.
  void allow_value(const T& value) const {
    growth.allow_value(value);
    if (watch) watch->allow_value(value);
  }

  /// Raises the bound on `|u|` by the largest `amount` of any process.
  void allow_increase(const T& amount) const {
    share_bound();
    const T largest = backend.largest(amount);
    growth.allow_increase(largest);
    if (watch) watch->allow_increase(largest);
  }

  /// Throws `BlowUp` in all processes if the `values` pass the bound in any.
  void check(const PointSet<T>& nodes, const Vector<T>& values) const {
    share_bound();
    backend.together([&] { growth.check(number, t, nodes, values); });
  }

  void share_bound() const { growth.allow_value(backend.largest(growth.bound())); }

  int number;  ///< From 1.
  T t;
  T dt;
  const Backend& backend;
  BlowUpCheck<T>& growth;
  /// Null if there is none.
  AmplificationWatch<T>* watch = nullptr;
};

template <Real T>
struct StepperTraits {
  /// Spells out the scheme, and each option that its result depends on. Stored checkpoints hold a
  /// hash of this text, so it must never change.
  std::string identity;
  /// As for `BlowUpCheck`.
  std::string likely_cause;
  T growth_limit;
  /// The size of `RunState::history`.
  int history = 0;
  bool moves_nodes = false;
  /// Whether it may amplify on any nodes, and so needs an `AmplificationWatch`.
  bool may_amplify = false;
  /// Whether its equation keeps the height of a peak, which that watch then checks too.
  bool keeps_peaks = false;
};

/// A scheme during one run. It may keep what it can make again, such as operators, but its first
/// step may be any: that after a checkpoint.
template <Real T>
class Stepper {
 public:
  virtual ~Stepper() = default;

  [[nodiscard]] virtual StepperTraits<T> traits() const = 0;
  virtual void take(const Step<T>& step, RunState<T>& state) = 0;
};

/// The part of an identity that concerns interpolation. No `neighbours` stands for all nodes.
template <Real T>
std::string spelt_space(const Kernel<T>& kernel, std::optional<int> degree,
                        std::optional<int> neighbours) {
  return fmt::format("{} scale {} degree {} neighbours {}", kernel.properties().name,
                     spelt(kernel.scale()), degree.value_or(kernel.least_degree()),
                     neighbours.value_or(0));
}

}  // namespace radialis::detail
