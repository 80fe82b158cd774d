#include "problems/poisson.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// `u = x^2 + 3xy - y`, under variable coefficients and all three kinds of condition.
template <Real T>
struct QuadraticProblem {
  using Op = DifferentialOperator<T>;
  using X = const Point<T>&;

  static T u(X x) { return x[0] * (x[0] + 3 * x[1]) - x[1]; }
  static T flux(X x, X n) { return (2 * x[0] + 3 * x[1]) * n[0] + (3 * x[0] - 1) * n[1]; }

  Domain<T> domain = Domain<T>::box(Box<T>::cube(2), {"fixed", "flux", "fixed", "mixed"});
  Coefficient<T> a = [](X x) -> T { return 1 + x[0]; };
  BoundaryValueProblem<T> equations{
      Op::identity() - 2 * (a * Op::laplacian(2)) + a * Op::partial({1, 1}),
      [](X x) -> T { return u(x) - (1 + x[0]); },
      {{"fixed", dirichlet<T>(u)},
       {"flux", neumann<T>(flux)},
       {"mixed",
        robin<T>(a, 3, [](X x, X n) -> T { return (1 + x[0]) * u(x) + 3 * flux(x, n); })}}};
};

template <Real T>
class BoundaryValue : public testing::Test {};
TYPED_TEST_SUITE(BoundaryValue, Scalars);

TYPED_TEST(BoundaryValue, EveryMethodIsExactForAQuadratic) {
  using T = TypeParam;
  using Problem = QuadraticProblem<T>;
  const Problem problem;
  const DomainNodes<T> nodes = problem.domain.fill_count(45);
  const PointSet<T> points = random_nodes(Box<T>::cube(2), 3);
  const Vector<T> slopes = sample([](const Point<T>& x) -> T { return 3 * x[0] - 1; }, points);
  for (const Method method : kMethods) {
    SCOPED_TRACE(method_name(method));
    const auto u = solve(problem.equations, nodes, {.method = method, .degree = 2});
    EXPECT_LT(in_epsilons<T>(max_norm(u.values() - sample(Problem::u, nodes.points()))), 1e4);
    EXPECT_LT(in_epsilons<T>(max_norm(u.evaluate(points, Problem::Op::along(1)) - slopes)), 1e5);
  }
}

TEST(BoundaryValueSolver, LocalMethodsConvergeAtTheirDegreeLessOne) {
  const PoissonProblem<double> problem = poisson_problem<double>("hole");
  const DomainNodes<double> coarse = problem.domain.fill_count(300);
  const DomainNodes<double> fine = problem.domain.fill_count(1200);
  for (const Method method : kMethods) {
    if (!is_local(method)) continue;
    const auto error = [&](const DomainNodes<double>& nodes) {
      return poisson_error(nodes, solve(problem.equations, nodes, {.method = method}).values());
    };
    EXPECT_GT(error(coarse) / error(fine), 8) << method_name(method);
  }
}

TEST(BoundaryValueSolver, IteratesToTheDirectSolution) {
  for (const char* name : {"mixed", "ball"}) {
    const PoissonProblem<double> problem = poisson_problem<double>(name);
    const DomainNodes<double> nodes = problem.domain.fill_count(1500);
    CollocationOptions<double> options{.degree = 2, .solver = LinearSolver::kDirect};
    const auto direct = solve(problem.equations, nodes, options);
    options.solver = LinearSolver::kIterative;
    const auto iterated = solve(problem.equations, nodes, options);
    EXPECT_LT(max_norm(direct.values() - iterated.values()), 1e-9);
    EXPECT_GT(iterated.iterations(), 1);
    EXPECT_LT(iterated.iterations(), 20);
    options.iterative.max_iterations = 1;
    EXPECT_ERROR(NumericalFailure, "did not converge", solve(problem.equations, nodes, options));
  }
}

TEST(BoundaryValueSolver, HermiteBirkhoffInterpolantsTakeTheirData) {
  const PoissonProblem<double> problem = poisson_problem<double>("variable");
  const DomainNodes<double> nodes = problem.domain.fill_count(50);
  const Functionals<double> functionals = problem.equations.functionals(nodes);
  const Vector<double> data = random_matrix<double>(50, 1, 1);
  const Interpolant<double> s(functionals, data, {.kernel = polyharmonic<double>(5)});
  for (Index i = 0; i < nodes.size(); ++i) {
    EXPECT_NEAR(s.evaluate(nodes.points().slice(i, i + 1), functionals.op(i))(0, 0), data[i], 1e-7);
  }
}

TEST(BoundaryValueSolver, RefusesAPureNeumannProblemUnlessATermFixesTheConstant) {
  using Op = DifferentialOperator<double>;
  const auto nodes = Domain<double>::ball(point({0.0, 0.0}), 1).fill(0.2);
  BoundaryValueProblem<double> problem{-Op::laplacian(2), 3, {{"sphere", neumann<double>(0)}}};
  for (const Method method : kMethods) {
    EXPECT_ERROR(InvalidInput, "pure Neumann", solve(problem, nodes, {.method = method}));
  }
  problem.op = problem.op + Op::identity();
  EXPECT_LT(max_norm(solve(problem, nodes).values() - Vector<double>::Constant(nodes.size(), 3)),
            1e-10);
}

TEST(BoundaryValueSolver, RefusesWithTheCause) {
  const QuadraticProblem<double> sound;
  const DomainNodes<double> nodes = sound.domain.fill_count(60);
  const auto solve_changed = [&](const std::function<void(BoundaryValueProblem<double>&)>& change) {
    BoundaryValueProblem<double> problem = sound.equations;
    change(problem);
    return solve(problem, nodes);
  };
  EXPECT_ERROR(InvalidInput, "'flux' has no condition",
               solve_changed([](auto& p) { p.boundary.erase("flux"); }));
  EXPECT_ERROR(InvalidInput, "a condition on 'lid'",
               solve_changed([](auto& p) { p.boundary["lid"]; }));
  EXPECT_ERROR(InvalidInput, "is zero",
               solve_changed([](auto& p) { p.boundary["flux"].beta = 0; }));
  EXPECT_ERROR(InvalidInput, "the source at",
               solve_changed([](auto& p) { p.source = infinity<double>(); }));
  EXPECT_ERROR(InvalidInput, "order 2, not 0", solve_changed([](auto& p) { p.op = {}; }));
  EXPECT_ERROR(InvalidInput, "degree of at least 2", solve(sound.equations, nodes, {.degree = 1}));
  EXPECT_ERROR(InvalidInput, "polyharmonic",
               solve(sound.equations, nodes,
                     {.method = Method::kSymmetric, .kernel = polyharmonic<double>(3)}));
  EXPECT_ERROR(NotUnisolvent, "no support covers",
               solve(sound.equations, nodes, {.method = Method::kMls}).evaluate({{9, 9}}));
  EXPECT_ERROR(InvalidInput, "choose from rbf-fd", parse_method("fem"));
}

}  // namespace
}  // namespace radialis
