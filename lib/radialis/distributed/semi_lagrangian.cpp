#include "radialis/distributed/semi_lagrangian.hpp"

#include "radialis/distributed/detail/time_loop.hpp"

namespace radialis::distributed {

SemiLagrangian::SemiLagrangian(Nodes nodes, Advection<double> equation,
                               SemiLagrangianOptions<double> options)
    : nodes_(std::move(nodes)), equation_(std::move(equation)), options_(std::move(options)) {
  require(options_.neighbours.has_value(),
          "a global interpolant needs all nodes in one place: give a number of neighbours");
  detail::check_stencils(nodes_, stencil_options(), 1);
  if (!options_.inside) options_.inside = detail::in_box_of(nodes_, +1);
}

StencilOptions<double> SemiLagrangian::stencil_options() const {
  return {.kernel = options_.kernel,
          .degree = options_.degree,
          .neighbours = *options_.neighbours,
          .solver = options_.solver};
}

Solution SemiLagrangian::advance(Vector<double> u, double dt, double end_time, double start_time,
                                 const StepObserver<double>& observer,
                                 const Checkpoints& checkpoints) const {
  const detail::Upstream::Setting setting{equation_.flow, options_.runge_kutta_order,
                                          options_.inside, stencil_options(), options_.limiter};
  const std::string cause = fmt::format(
      "interpolation on {} neighbours amplifies. Use more neighbours, a lower degree or the "
      "limiter, and do not extrapolate beyond the nodes",
      *options_.neighbours);
  std::vector<Vector<double>> fields;
  fields.push_back(std::move(u));
  detail::TimeLoop loop(nodes_, std::move(fields),
                        {dt, end_time, start_time, "transport " + describe_upstream(setting), cause,
                         options_.growth_limit},
                        checkpoints);
  Solution solution;
  std::optional<detail::Upstream> upstream;
  const auto step = [&](int /*n*/, double t) {
    if (!upstream || !equation_.flow.steady) upstream.emplace(nodes_, setting, t, dt, solution);
    double largest_inflow = 0;
    double increase = 0;
    Vector<double>& values = loop.field(0);
    values = upstream->values(values, equation_.inflow, t - dt, largest_inflow);
    if (equation_.forcing) {
      together([&] {
        const Vector<double> f =
            sample([&](const Point<double>& x) { return equation_.forcing(x, t); }, nodes_.own());
        increase = dt * max_norm(f);
        values += dt * f;
      });
    }
    loop.allow(largest_inflow, increase);
  };
  loop.run(step, observer, solution);
  return solution;
}

Solution SemiLagrangian::solve(const Function<double>& initial, double dt, double end_time,
                               double start_time, const StepObserver<double>& observer,
                               const Checkpoints& checkpoints) const {
  return advance(detail::sample_initial(initial, nodes_), dt, end_time, start_time, observer,
                 checkpoints);
}

}  // namespace radialis::distributed
