#pragma once

#include "radialis/pde/detail/stepper.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis::detail {

/// Tests a flow's claim to be steady, in each step at a few nodes, and in turn at all.
template <Real T>
class Steadiness {
 public:
  /// It refers to the `flow`.
  explicit Steadiness(const Flow<T>& flow) : flow_(flow), steady_(flow.steady) {}

  /// Whether the departure points of the first step that was asked about serve this one too. It
  /// warns once if the claim is false. Collective.
  bool serves(const PointSet<T>& nodes, const Step<T>& step) {
    if (!first_time_) {
      first_time_ = step.t;
      return false;
    }
    if (!steady_) return false;
    bool changed = false;
    step.backend.together([&] { changed = has_changed(nodes, step); });
    steady_ = !step.backend.any(changed);
    if (!steady_ && step.backend.leads()) {
      warn(fmt::format(
          "the flow is marked as steady, but has changed by t = {:g}, so from now on it is traced "
          "in every step. Do not set `steady`",
          to_double(step.t)));
    }
    return steady_;
  }

 private:
  /// They cost a microsecond or two, which no step notices.
  static constexpr Index kSamples = 8;

  [[nodiscard]] bool has_changed(const PointSet<T>& nodes, const Step<T>& step) const {
    const Index n = nodes.size();
    std::vector<int> chosen;
    for (Index k = 0; k < std::min(kSamples, n); ++k) {
      // A large prime scatters the samples of successive steps.
      chosen.push_back(static_cast<int>((k * n / kSamples + step.number * Index{1'000'003}) % n));
    }
    const PointSet<T> x = nodes.subset(chosen);
    const std::optional<int> order = flow_.departure ? std::nullopt : std::optional(1);
    const Matrix<T> then = departure_points(flow_, x, *first_time_, step.dt, order).coordinates();
    const Matrix<T> now = departure_points(flow_, x, step.t, step.dt, order).coordinates();
    // A map that is written in terms of `t` and `t - dt` rounds differently at each time.
    return max_norm(now - then) > sqrt(epsilon<T>()) * max_norm(then - x.coordinates()) +
                                      64 * epsilon<T>() * step.number * max_norm(then);
  }

  const Flow<T>& flow_;
  bool steady_;
  std::optional<T> first_time_;
};

}  // namespace radialis::detail
