#pragma once

#include "radialis/distributed/checkpoints.hpp"
#include "radialis/distributed/detail/checkpoint_file.hpp"
#include "radialis/distributed/detail/upstream.hpp"

namespace radialis::distributed::detail {

/// What the schemes share: counting steps, the check for blow-up, the observer and checkpoints.
class TimeLoop {
 public:
  struct Plan {
    double dt;
    double end_time;
    double start_time;
    /// The options that the result depends on, spelt out.
    std::string scheme;
    /// As for `BlowUpCheck`.
    std::string likely_cause;
    double growth_limit;
  };

  /// Starts from `fields`, of which `u` is the first, or from the checkpoint.
  TimeLoop(Nodes nodes, std::vector<Vector<double>> fields, const Plan& plan,
           const Checkpoints& checkpoints);

  [[nodiscard]] Vector<double>& field(int k) { return state_.fields[k]; }

  /// Raises the bound on `|u|` to the largest of the ranks' `value`, and then by the largest
  /// `increase`.
  void allow(double value, double increase);

  /// Throws `BlowUp` on all ranks if `values` pass the bound on any.
  void check(int n, double t, const Vector<double>& values);

  /// Calls `step(n, t)` for each step that is left, and then moves `u` into `solution`.
  void run(const std::function<void(int, double)>& step, const StepObserver<double>& observer,
           Solution& solution);

 private:
  Nodes nodes_;
  Plan plan_;
  int steps_;
  int every_;
  RunState state_;
  std::optional<CheckpointFile> file_;
  std::optional<BlowUpCheck<double>> check_;
};

/// The part of `Plan::scheme` that concerns interpolation.
std::string describe_upstream(const Upstream::Setting& setting);

/// `initial` at the own nodes.
Vector<double> sample_initial(const Function<double>& initial, const Nodes& nodes);

}  // namespace radialis::distributed::detail
