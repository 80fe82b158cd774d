#include "radialis/distributed/detail/time_loop.hpp"

#include <array>

namespace radialis::distributed::detail {

TimeLoop::TimeLoop(Nodes nodes, std::vector<Vector<double>> fields, const Plan& plan,
                   const Checkpoints& checkpoints)
    : nodes_(std::move(nodes)),
      plan_(plan),
      steps_(step_count(plan.end_time - plan.start_time, plan.dt)),
      every_(checkpoints.every),
      state_{.fields = std::move(fields)} {
  require_nodal_values(field(0).size(), nodes_.own().size());
  state_.bound = max_over_ranks(max_norm(field(0)));
  check_.emplace(Vector<double>::Constant(1, state_.bound), plan.likely_cause, plan.growth_limit);
  if (checkpoints.path.empty()) return;
  require(every_ >= 1, "checkpoints must be at least 1 step apart, not {}", every_);
  file_.emplace(checkpoints.path, nodes_,
                identify_run(nodes_, field(0), plan.scheme, plan.dt, plan.start_time));
  file_->read(state_);
  require(state_.step <= steps_, "the checkpoint {} is at step {}, past the last of this run, {}",
          checkpoints.path.string(), state_.step, steps_);
  check_->allow_value(state_.bound);
}

void TimeLoop::allow(double value, double increase) {
  std::array<double, 2> largest{};
  raise_to(largest[0], value);
  raise_to(largest[1], increase);
  reduce(std::span<double>(largest), MPI_MAX);
  check_->allow_value(largest[0]);
  check_->allow_increase(largest[1]);
  state_.bound = std::max(state_.bound, largest[0]) + largest[1];
}

void TimeLoop::check(int n, double t, const Vector<double>& values) {
  together([&] { check_->check(n, t, nodes_.own(), values); });
}

void TimeLoop::run(const std::function<void(int, double)>& step,
                   const StepObserver<double>& observer, Solution& solution) {
  solution.resumed_steps = state_.step;
  while (state_.step < steps_) {
    const int n = ++state_.step;
    const double t = plan_.start_time + n * plan_.dt;
    step(n, t);
    check(n, t, field(0));
    // The observer comes first, so that a resumed run may repeat its output but never misses any.
    if (observer) observer(n, t, field(0));
    if (file_ && (n % every_ == 0 || n == steps_)) file_->write(state_);
  }
  solution.values = std::move(field(0));
}

std::string describe_upstream(const Upstream::Setting& setting) {
  const Kernel<double>& kernel = setting.stencils.kernel;
  return fmt::format("{} scale {} degree {} neighbours {} order {} limiter {}",
                     kernel.properties().name, kernel.scale(),
                     setting.stencils.degree.value_or(kernel.least_degree()),
                     setting.stencils.neighbours, setting.runge_kutta_order.value_or(0),
                     static_cast<int>(setting.limiter));
}

Vector<double> sample_initial(const Function<double>& initial, const Nodes& nodes) {
  Vector<double> u;
  together([&] {
    require(static_cast<bool>(initial), "the initial function is missing");
    u = sample(initial, nodes.own());
  });
  return u;
}

}  // namespace radialis::distributed::detail
