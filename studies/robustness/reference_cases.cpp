#include "harness/orders.hpp"
#include "harness/progress.hpp"
#include "harness/score.hpp"
#include "problems/steady_cases.hpp"
#include "problems/transport_cases.hpp"
#include "radialis/pde/adaptive_solver.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "robustness/report.hpp"

namespace radialis {
namespace {

/// Problems of full size, each with a target for its defaults.
class ReferenceCases {
 public:
  using T = double;
  using Op = DifferentialOperator<T>;

  explicit ReferenceCases(Report& report) : report_(report) {}

  void rotation() {
    const auto c = turning_bump<T>(10);
    for (const auto& [steps, target] : {std::pair{200, 0.005}, {2000, 0.02}, {10'000, 0.06}}) {
      T worst = 0;
      for (const Layout layout : {Layout::kFill, Layout::kJittered, Layout::kHalton}) {
        worst = larger(worst, evolve("rotation", c, c.problem, 10'000, steps, layout));
      }
      bound(fmt::format("Ten turns of a bump in {} steps, worst layout: error", steps), worst,
            target);
    }
  }

  void swirl() {
    order("swirl", "LeVeque's swirl", swirled_hump<T>(), {{1600, 20}, {6400, 40}, {25'600, 80}}, 3);
  }

  void fokker_planck() {
    order("fokker-planck", "Fokker-Planck equation in four dimensions", ornstein_uhlenbeck<T>(4),
          {{10'000, 20}, {50'000, 45}}, 2);
  }

  void closed_disc() {
    const auto c = turning_mode<T>(5);
    for (const auto& [steps, target] : {std::pair{100, 1e-5}, {5000, 1e-4}}) {
      bound(fmt::format("A mode of a closed disc in {} steps: error", steps),
            evolve("closed-disc", c, c.problem, 3000, steps), target);
    }
  }

  void periodic() {
    const auto c = periodic_wave<T>(2, 10);
    for (const auto& [steps, target] : {std::pair{370, 1e-3}, {3700, 0.01}}) {
      bound(fmt::format("A periodic wave in {} steps: error", steps),
            evolve("periodic", c, c.problem, 3600, steps), target);
    }
  }

  void wave() {
    const auto c = standing_wave<T>(2, 10);
    bound("The wave equation until t = 10: error", evolve("wave", c, wave_equation(c), 4000, 2000),
          5e-3);
  }

  void flux_cube() {
    const auto c = ripple_case<T>(held_cube<T>(3), -Op::laplacian(3));
    T worst = 0;
    for (int seed = 1; seed <= 10; ++seed) {
      const DomainNodes<T> nodes = c.domain.fill_count(1500, {}, seed);
      worst = larger(worst, settled(fmt::format("flux-cube, seed {}", seed), c, nodes,
                                    solve(c.problem, nodes)));
    }
    bound("Fluxes on five faces of a cube, worst of ten seeds: error", worst, 5e-3);
  }

  void pure_neumann() {
    bound("A pure Neumann problem: error", settle("pure-neumann", pure_neumann_case<T>(2), 4000),
          1e-4);
    expect_warning("mean 0");
  }

  void helmholtz() {
    bound("Helmholtz's equation with k = 30: error",
          settle("helmholtz", helmholtz_wave<T>(30), 25'000), 1e-3);
  }

  void layer() {
    const auto c = boundary_layer<T>(2, 1e-3);
    const DomainNodes<T> nodes = c.domain.fill_count(5000);
    const auto u = solve(c.problem, nodes);
    settled("boundary-layer", c, nodes, u);
    T outer = 0;
    for (Index i = 0; i < nodes.size(); ++i) {
      const Point<T> x = nodes.points()[i];
      if (x[0] < 0.9) outer = larger(outer, std::abs(u.values()[i] - c.exact(x)));
    }
    bound("A layer thinner than the spacing: error for x < 0.9", outer, 0.01);
    bound("The same: distance of the values from [0, 1]",
          larger(max_norm(Vector<T>(u.values().array() - 0.5)) - 0.5, 0), 0.05);
    expect_warning("not resolved");
  }

  void corner() {
    const auto c = l_shape<T>();
    const auto [nodes, u, rounds] = solve_to_tolerance(c.problem, c.domain, 1e-4);
    bound("An L-shaped domain, adapted to 1e-4: error", settled("l-shape", c, nodes, u), 1e-4);
    report_.score({"The same: nodes", Criterion::at_most(20'000), nodes.size()});
  }

  void drum() {
    const auto nodes = Domain<T>::ball(Point<T>::Zero(2), 1, "all").fill_count(8000);
    const auto found = eigenmodes<T>({-Op::laplacian(2), 1, {{"all", dirichlet<T>(0)}}}, nodes, 4);
    // The squares of the first zeros of J_0, J_1 and J_2.
    const Vector<T> exact = point<T>({5.7831859629, 14.6819706421, 14.6819706421, 26.3746164272});
    const T error = max_norm((found.values - exact).cwiseQuotient(exact));
    record("drum, relative", nodes, 0, error, max_norm(found.estimates.cwiseQuotient(exact)));
    bound("Four eigenvalues of a disc: relative error", error, 1e-5);
  }

  void ignition() {
    const DomainNodes<T> nodes = unit_cube<T>(2).fill_count(4000);
    const auto u = solve(bratu<T>(2, 6), nodes);
    // By Chebyshev collocation, on two grids that agree to 2e-12.
    const T error = std::abs(u.evaluate({{0.5, 0.5}})[0] - 0.79710906275);
    record("bratu, at the centre", nodes, 0, error, std::nullopt);
    bound("Bratu's problem: error at the centre", error, 1e-5);
  }

  Table runs{{"problem", "nodes", "steps", "error", "estimate", "warned"}};

 private:
  void record(const std::string& name, const DomainNodes<T>& nodes, int steps, T error,
              std::optional<T> estimate) {
    said_.clear();
    for (const Message& warning : warnings_.take()) said_ += Error(warning).what();
    runs.add({name, nodes.size(), steps > 0 ? Cell(steps) : Cell(), Cell::scientific(error, 2),
              estimate ? Cell::scientific(*estimate, 2) : Cell(), said_.empty() ? "no" : "yes"});
  }

  template <std::copyable Problem>
  T evolve(const std::string& name, const TransportCase<T>& c, const Problem& problem, Index count,
           int steps, Layout layout = Layout::kFill) {
    const DomainNodes<T> nodes = place_nodes(c.problem.domain, count, layout);
    // Beyond these, the second solve would take most of the study's time.
    const bool estimate = count * nodes.dimension() <= 20'000;
    const auto u = solve(problem, nodes, c.end_time / steps, c.end_time, {.estimate = estimate});
    const T error = c.error(u.values, nodes);
    record(layout == Layout::kFill ? name : name + ", " + layout_name(layout), nodes, steps, error,
           u.estimate);
    return error;
  }

  T settled(const std::string& name, const SteadyCase<T>& c, const DomainNodes<T>& nodes,
            const BoundaryValueSolution<T>& u) {
    const T error = c.error(u.values(), nodes);
    record(name, nodes, 0, error, u.estimate());
    return error;
  }

  T settle(const std::string& name, const SteadyCase<T>& c, Index count) {
    const DomainNodes<T> nodes = c.domain.fill_count(count);
    return settled(name, c, nodes, solve(c.problem, nodes));
  }

  void bound(const std::string& claim, T measured, T target) {
    report_.score({claim, Criterion::at_most(target), Cell::scientific(measured, 2)});
  }

  void expect_warning(const std::string& part) {
    const bool given = said_.find(part) != std::string::npos;
    report_.score({fmt::format("The same: warnings that say \"{}\"", part), Criterion::at_least(1),
                   given ? 1 : 0});
  }

  /// Over these numbers of nodes and steps.
  void order(const std::string& name, const std::string& title, const TransportCase<T>& c,
             const std::vector<std::pair<int, int>>& sizes, int target) {
    std::vector<T> spacings;
    std::vector<T> errors;
    for (const auto& [count, steps] : sizes) {
      spacings.push_back(std::pow(count, -1.0 / c.problem.domain.dimension()));
      errors.push_back(evolve(name, c, c.problem, count, steps));
    }
    const T fitted = fitted_order(spacings, errors);
    report_.score({title + ": order", Criterion::at_least(target), Cell::fixed(fitted, 2)});
  }

  Report& report_;
  HeldWarnings warnings_;
  /// The warnings of the last run.
  std::string said_;
};

}  // namespace

void report_reference_cases(bool quick, Report& report) {
  using C = ReferenceCases;
  std::vector chosen{&C::periodic, &C::flux_cube, &C::pure_neumann, &C::layer,
                     &C::corner,   &C::drum,      &C::ignition};
  if (!quick) {
    chosen.insert(chosen.end(), {&C::helmholtz, &C::wave, &C::closed_disc, &C::rotation, &C::swirl,
                                 &C::fokker_planck});
  }
  C cases(report);
  Progress progress("reference cases", std::ssize(chosen));
  for (const auto run : chosen) {
    (cases.*run)();
    progress.advance();
  }
  report.heading("Reference cases");
  report.table(
      "reference-cases",
      "Default options, on nodes from `fill` with seed 1 unless the name says otherwise. Errors "
      "are the largest at a node, and absolute. The largest runs skip the estimate.",
      cases.runs);
}

}  // namespace radialis
