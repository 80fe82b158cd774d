#pragma once

#include "problems/steady_cases.hpp"
#include "problems/transport_cases.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "robustness/report.hpp"

namespace radialis {

/// A problem, which is solved with default options.
struct Trial {
  std::string name;
  int dimension;
  /// Whether its nodes and steps are too coarse on purpose.
  bool coarse;
  /// `{0}` if it is steady.
  std::vector<int> steps;
  std::function<Outcome(Layout, int seed, int steps)> run;
};

/// Builds the trials in one precision.
template <Real T>
class Trials {
 public:
  Trials() {
    for (const int d : {1, 2, 3}) {
      add_transport(d);
      add_steady(d);
    }
    add_plane();
    coarse_ = true;
    add_coarse();
  }

  std::vector<Trial> list;

 private:
  using Op = DifferentialOperator<T>;

  static Index usual_nodes(int dimension) { return dimension == 1 ? 100 : 500 * dimension; }

  static Outcome outcome(const DomainNodes<T>& nodes, const T& error, const T& estimate,
                         const T& range) {
    return {nodes.size(), to_double<T>(error / range), to_double<T>(estimate / range)};
  }

  template <std::invocable<const DomainNodes<T>&, int> Solve>
  void add(const std::string& name, const Domain<T>& domain, Index count, std::vector<int> steps,
           Solve solve_on) {
    list.push_back({name, domain.dimension(), coarse_, std::move(steps),
                    [=](Layout layout, int seed, int step_count) {
                      return solve_on(place_nodes(domain, count, layout, seed), step_count);
                    }});
  }

  /// `problem` is that of the case, or the same for the method of lines.
  template <std::copyable Problem>
  void evolve(const std::string& name, const TransportCase<T>& c, const Problem& problem,
              Index count, std::vector<int> steps) {
    add(name, c.problem.domain, count, std::move(steps), [=](const DomainNodes<T>& nodes, int n) {
      const auto u = solve(problem, nodes, c.end_time / n, c.end_time);
      Vector<T> both(2 * nodes.size());
      both << sample(c.problem.initial, nodes.points()),
          sample([&](const Point<T>& x) { return c.exact(x, c.end_time); }, nodes.points());
      return outcome(nodes, c.error(u.values, nodes), *u.estimate,
                     both.maxCoeff() - both.minCoeff());
    });
  }

  void carry(const std::string& name, const TransportCase<T>& c, Index count,
             std::vector<int> steps) {
    evolve(name, c, c.problem, count, std::move(steps));
  }

  template <std::copyable Problem>
  void settle(const std::string& name, const SteadyCase<T>& c, const Problem& problem, Index count,
              const CollocationOptions<T>& options = {}) {
    add(name, c.domain, count, {0}, [=](const DomainNodes<T>& nodes, int /*steps*/) {
      const auto u = solve(problem, nodes, options);
      const Vector<T> exact = sample(c.exact, nodes.points());
      return outcome(nodes, max_norm(u.values() - exact), *u.estimate(),
                     exact.maxCoeff() - exact.minCoeff());
    });
  }

  void settle(const std::string& name, const SteadyCase<T>& c, Index count,
              const CollocationOptions<T>& options = {}) {
    settle(name, c, c.problem, count, options);
  }

  static Domain<T> box(int d) { return Domain<T>::box(Box<T>::cube(d), {"sides"}); }

  void add_transport(int d) {
    const Index n = usual_nodes(d);
    const std::vector<int> any =
        d < 3 ? std::vector{5, 50, 500, 5000} : std::vector{2, 20, 200, 2000};
    // These follow a front, or what a flux brings in.
    const std::vector<int> fine = d < 3 ? std::vector{50, 200, 2000} : std::vector{30, 100};
    carry("inflow", passing_wave<T>(box(d), 0, Wall::kInflow, 2), n, any);
    carry("robin", passing_wave<T>(box(d), T(1) / 50, Wall::kRobin, T(1) / 2), n, fine);
    if (d == 3) return;
    carry("periodic", periodic_wave<T>(d, 1), n, any);
    const Domain<T> round = d == 1 ? box(d) : Domain<T>::ball(Point<T>::Zero(d), T(1) / 2, "sides");
    carry("dirichlet", passing_wave<T>(round, T(1) / 100, Wall::kDirichlet, T(1) / 2), n, any);
    carry("fisher", fisher_front<T>(d), n, fine);
    const TransportCase<T> wave = standing_wave<T>(d, 2);
    evolve("wave", wave, wave_equation(wave), n, {2, 20, 200, 2000});
  }

  void add_steady(int d) {
    const Index n = usual_nodes(d);
    const auto flux = ripple_case<T>(held_cube<T>(d), -Op::laplacian(d));
    settle("flux", flux, n);
    const Op drift = Op::directional(Point<T>::LinSpaced(d, T(1) / 2, 1));
    settle("convection",
           ripple_case<T>(Domain<T>::box(Box<T>::cube(d), {"fixed"}),
                          drift - Op::laplacian(d) * (T(1) / 10'000), false),
           n);
    settle("pure-neumann", pure_neumann_case<T>(d), n, {.mean = 0});
    if (d < 3) settle("nonlinear", flux, radiating_ripple<T>(d), n);
    if (d == 1) return;
    const auto bitten = ripple_case<T>(bitten_cube<T>(d), -Op::laplacian(d));
    settle("flux-gfdm", bitten, n, {.method = Method::kGfdm});
    settle("flux-mls", bitten, n, {.method = Method::kMls});
    add("elasticity", held_cube<T>(d), 800, {0}, [](const DomainNodes<T>& nodes, int /*steps*/) {
      const ElasticSolution<T> u(potential_elasticity<T>(), nodes);
      Matrix<T> exact(nodes.size(), nodes.dimension());
      for (Index i = 0; i < nodes.size(); ++i)
        exact.row(i) = potential_displacement<T>(nodes.points()[i]);
      return outcome(nodes, max_norm(u.displacement(nodes.points()) - exact), *u.estimate(),
                     exact.maxCoeff() - exact.minCoeff());
    });
  }

  void add_plane() {
    carry("rotation", turning_bump<T>(1, 30), 3000, {3, 30, 300, 3000});
    carry("closed-disc", turning_mode<T>(5), 1000, {5, 50, 500, 5000});
    carry("cylinder", flow_past_cylinder<T>(50), 1500, {5, 50, 500, 5000});
    carry("swirl", swirled_hump<T>(), 2500, {2, 6, 20});
    settle("helmholtz", helmholtz_wave<T>(12), 1000);
    // The fourth of the square's Dirichlet eigenvalues.
    add("eigenvalue", unit_cube<T>(2), 1000, {0}, [](const DomainNodes<T>& nodes, int /*steps*/) {
      const auto found =
          eigenmodes<T>({-Op::laplacian(2), 1, {{"all", dirichlet<T>(0)}}}, nodes, 4);
      const T exact = 8 * square(pi<T>());
      return outcome(nodes, abs(found.values[3] - exact), found.estimates[3], exact);
    });
  }

  void add_coarse() {
    carry("narrow-bump", turning_bump<T>(1, 400), 2000, {5, 50, 500});
    carry("long-run", turning_bump<T>(10), 1000, {200, 2000});
    carry("long-steps-front", fisher_front<T>(1), 100, {2, 5, 10, 20});
    carry("long-steps-robin", passing_wave<T>(box(2), T(1) / 50, Wall::kRobin, T(1) / 2), 500,
          {1, 3, 10});
    const TransportCase<T> wave = standing_wave<T>(2, 10);
    evolve("coarse-wave", wave, wave_equation(wave), 150, {10, 1000});
    settle("layer", boundary_layer<T>(2, T(1) / 150), 1000);
    settle("recirculation", recirculation<T>(T(1) / 100'000), 600);
    settle("short-waves", helmholtz_wave<T>(45), 1000);
    settle("corner", l_shape<T>(), 150);
    settle("few-nodes", ripple_case<T>(bitten_cube<T>(3), -Op::laplacian(3)), 250);
  }

  bool coarse_ = false;
};

}  // namespace radialis
