#pragma once

#include "harness/score.hpp"
#include "problems/sphere_flows.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/approximation/sphere_interpolation.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "radialis/pde/transport_solver.hpp"

// The runs are made in the study's precision. What they found is rounded to `double`.

namespace radialis {

/// `10 k^2 + 2` nodes, as an icosahedral set has.
struct SphereGrid {
  [[nodiscard]] Index size() const { return Index{10} * k * k + 2; }
  /// The side of a square with a node's share of the area, in radians.
  [[nodiscard]] double spacing() const {
    return sqrt(4 * pi<double>() / static_cast<double>(size()));
  }

  Layout layout;
  int k;
};

struct TracerRun {
  Vector<double> start;
  Vector<double> halfway;
  Vector<double> end;
  /// The end less the start, which is the exact solution.
  Vector<double> error;
  /// Over all steps.
  double minimum;
  double maximum;
  /// How far those lie outside the range of the start.
  double excess;
  double mass_change;
};

struct SphereRun {
  PointSet<double> nodes;
  /// The quadrature weights.
  Vector<double> areas;
  std::vector<TracerRun> tracers;
};

/// The tracers of the suite, in the order of a run.
enum SuiteTracer { kHills, kBells, kCylinders, kCorrelated };

struct NodeQuality {
  double fill_distance;
  double separation;
  double lebesgue_constant;
  /// The least and the greatest quadrature weight, over their mean.
  double least_weight;
  double greatest_weight;
  /// These are relative: for the integral of `exp(x + 2 y + 2 z)`, and the worst for `l (l + 1)`,
  /// from `l = 1` to 4.
  double quadrature_error;
  double eigenvalue_error;
};

/// The study's experiments, in some precision.
struct SphereRunner {
  /// So many `turns` about an axis at the angle `alpha`, each in so many `steps`.
  SphereRun (*rotation)(const SphereGrid& grid, double alpha, int turns, int steps);
  /// If `limited`, with the limiter and conservation.
  SphereRun (*deformation)(const SphereGrid& grid, int steps, int degree, bool limited);
  NodeQuality (*quality)(const SphereGrid& grid);
};

template <Real T>
class SphereRuns {
 public:
  static SphereRunner runner() { return {rotation, deformation, quality}; }

 private:
  /// The lattices are not turned, so that their own poles are those of the tests.
  static DomainNodes<T> nodes_of(const SphereGrid& grid) {
    if (grid.layout == Layout::kFibonacci) {
      return DomainNodes<T>::on_sphere(fibonacci_nodes<T>(grid.size()));
    }
    if (grid.layout == Layout::kIcosahedral) {
      return DomainNodes<T>::on_sphere(icosahedral_nodes<T>(grid.k));
    }
    return place_nodes(Domain<T>::sphere(), grid.size(), grid.layout);
  }

  static SphereRun carry(const TransportProblem<T>& problem,
                         const std::vector<Function<T>>& initial, const SphereGrid& grid, int end,
                         int steps, TransportOptions<T> options) {
    const DomainNodes<T> nodes = nodes_of(grid);
    std::vector<Vector<double>> halfway;
    options.estimate = false;
    options.growth_limit = infinity<T>();  // A run that grows belongs in the tables.
    options.observer = [&](int step, const T& /*t*/, const NodalField<T>& u) {
      if (step == (steps + 1) / 2) halfway.emplace_back(u.values.template cast<double>());
    };
    const auto solutions = solve_tracers(problem, initial, nodes, T(end) / steps, T(end), options);
    const Vector<T> areas =
        quadrature_weights(problem.domain, nodes,
                           std::min(options.degree.value_or(kQuadratureDegree), kQuadratureDegree));
    SphereRun run{PointSet<double>(nodes.points().coordinates().template cast<double>()),
                  areas.template cast<double>()};
    for (std::size_t k = 0; k < initial.size(); ++k) {
      const TransportSolution<T>& u = solutions[k];
      const Vector<T> start = sample(initial[k], nodes.points());
      const Vector<T> error = u.values - start;
      run.tracers.push_back(
          {start.template cast<double>(), halfway[k], u.values.template cast<double>(),
           error.template cast<double>(), to_double(u.minimum), to_double(u.maximum),
           to_double(larger<T>(start.minCoeff() - u.minimum, u.maximum - start.maxCoeff())),
           to_double<T>(areas.dot(error) / areas.dot(start))});
    }
    return run;
  }

  static SphereRun rotation(const SphereGrid& grid, double alpha, int turns, int steps) {
    const TransportProblem<T> problem = bell_in_rotation(T(alpha));
    return carry(problem, {problem.initial}, grid, turns, turns * steps, {});
  }

  static SphereRun deformation(const SphereGrid& grid, int steps, int degree, bool limited) {
    using Suite = Deformation<T>;
    return carry(Suite::problem(),
                 {Suite::hills, Suite::bells, Suite::cylinders, Suite::correlated_bells}, grid,
                 Suite::kPeriod, steps,
                 {.degree = degree,
                  .limiter = limited ? Limiter::kStencil : Limiter::kNone,
                  .conserve = limited});
  }

  static double eigenvalue_error(const DomainNodes<T>& nodes) {
    constexpr int kHighest = 4;
    const Eigenproblem<T> problem{.op = -DifferentialOperator<T>::laplacian(3)};
    const Eigenmodes<T> found =
        eigenmodes(problem, nodes, (kHighest + 1) * (kHighest + 1), {.estimate = false});
    T worst = 0;
    for (int l = 1; l <= kHighest; ++l) {
      for (int k = l * l; k < (l + 1) * (l + 1); ++k) {
        const T miss =
            sqrt(square<T>(found.values[k] - l * (l + 1)) + square(found.imaginary_parts[k]));
        worst = larger<T>(worst, miss / (l * (l + 1)));
      }
    }
    return to_double(worst);
  }

  static NodeQuality quality(const SphereGrid& grid) {
    const DomainNodes<T> nodes = nodes_of(grid);
    const PointSet<T>& x = nodes.points();
    const Vector<T> w = quadrature_weights(Domain<T>::sphere(), nodes);
    const T integral =
        w.dot(sample<T>([](const Point<T>& y) -> T { return exp(y[0] + 2 * (y[1] + y[2])); }, x));
    const Stencils<T> stencils = sphere_stencils<T>(x, {polyharmonic<T>(5), 4, 34});
    return {to_double(sphere_fill_distance(x).value),
            to_double(sphere_separation_distance(x)),
            to_double(sphere_lebesgue_constant(stencils).value),
            to_double<T>(w.minCoeff() / w.mean()),
            to_double<T>(w.maxCoeff() / w.mean()),
            to_double<T>(abs(3 * integral / (4 * pi<T>() * sinh(T(3))) - 1)),
            eigenvalue_error(nodes)};
  }
};

}  // namespace radialis
