#include "problems/elasticity.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

constexpr std::array kElasticMethods{Method::kRbfFd, Method::kMls, Method::kGfdm};

template <Real T>
T displacement_error(const ElasticSolution<T>& solution, const VectorFunction<T>& exact,
                     const PointSet<T>& points) {
  Matrix<T> u(points.size(), points.dimension());
  for (Index i = 0; i < points.size(); ++i) u.row(i) = exact(points[i]).transpose();
  return max_norm(solution.displacement(points) - u) / max_norm(u);
}

template <Real T>
void expect_exact_to_rounding(const char* name, int count, int degree, Method method, int points) {
  SCOPED_TRACE(name + (" by " + method_name(method)));
  const ElasticBenchmark<T> problem = elastic_benchmark<T>(name);
  const DomainNodes<T> nodes = problem.domain.fill_count(count);
  const ElasticSolution<T> u(problem.equations, nodes, problem.domain.fill_count(points),
                             {.method = method, .degree = degree});
  EXPECT_LT(in_epsilons(displacement_error(u, problem.displacement, nodes.points())), 1e6);
  const Matrix<T> sigma = problem.stress(nodes.points()[0]);
  EXPECT_LT(
      in_epsilons<T>(max_norm(u.stress(nodes.points().slice(0, 1))[0] - sigma) / max_norm(sigma)),
      1e7);
}

TEST(Elasticity, ThePatchTestAndTheCantileverAreExactInDouble) {
  for (const Method method : kElasticMethods) {
    for (const int points : {90, 200}) {
      expect_exact_to_rounding<double>("patch", 90, 2, method, points);
      expect_exact_to_rounding<double>("cantilever", 90, 3, method, points);
    }
  }
}

TEST(Elasticity, ThePatchTestAndTheCantileverAreExactAtFiftyDigits) {
  expect_exact_to_rounding<Mpfr>("patch", 30, 2, Method::kMls, 50);
  expect_exact_to_rounding<Mpfr>("cantilever", 60, 3, Method::kRbfFd, 60);
}

TEST(Elasticity, AColumnOnRollersSagsUnderItsWeight) {
  using Condition = ElasticCondition<double>;
  const ElasticityProblem<double> problem{{.lambda = 2, .mu = 1},
                                          [](const Point<double>& /*x*/) {
                                            return point({0.0, 0.0, -8.0});
                                          },
                                          {{"wall", Condition::symmetry()},
                                           {"foot", Condition::displacement()},
                                           {"lid", Condition::traction()}}};
  const auto nodes =
      Domain<double>::box(Box<double>::cube(3), {"wall", "wall", "wall", "wall", "foot", "lid"})
          .fill_count(200);
  // (lambda + 2 mu) w'' = 8, with w(0) = 0 and w'(1) = 0.
  const VectorFunction<double> exact = [](const Point<double>& x) {
    return point({0.0, 0.0, x[2] * (x[2] - 2)});
  };
  const std::string warnings = warnings_of([&] {
    EXPECT_LT(displacement_error<double>({problem, nodes, {.degree = 2}}, exact, nodes.points()),
              1e-10);
  });
  EXPECT_EQ(warnings, "");
}

TEST(Elasticity, KirschsHoleTriplesTheStress) {
  const auto plate = kirsch_plate<double>();
  const DomainNodes<double> nodes = plate.domain.fill_count(1500, plate.grading);
  const ElasticSolution<double> u(plate.equations, nodes, {.degree = 6});
  EXPECT_LT(displacement_error(u, plate.displacement, nodes.points()), 1e-3);
  const auto stresses = u.stress({{0, 1}, {1, 0}});
  EXPECT_NEAR(stresses[0](0, 0), 3, 0.01);
  EXPECT_NEAR(stresses[1](1, 1), -1, 0.01);
}

TEST(Elasticity, RefusesWithTheCause) {
  using Solution = ElasticSolution<double>;
  const auto beam = timoshenko_cantilever<double>();
  const DomainNodes<double> nodes = beam.domain.fill_count(90);
  ElasticityProblem<double> problem = beam.equations;
  EXPECT_ERROR(InvalidInput, "not by kansa", Solution(problem, nodes, {.method = Method::kKansa}));
  EXPECT_ERROR(InvalidInput, "too few for 90",
               Solution(problem, nodes, beam.domain.fill_count(80)));
  for (const auto& loose : {beam.loaded(), ElasticCondition<double>::symmetry()}) {
    problem.boundary["root"] = loose;
    EXPECT_ERROR(InvalidInput, "move rigidly", Solution(problem, nodes));
  }
  problem.boundary.erase("root");
  EXPECT_ERROR(InvalidInput, "'root' has no condition", Solution(problem, nodes));
  problem = beam.equations;
  problem.body_force = [](const Point<double>& /*x*/) { return point({1.0}); };
  EXPECT_ERROR(InvalidInput, "2 finite entries", Solution(problem, nodes));
  problem.material = Material<double>::solid(1, 0.5);
  EXPECT_ERROR(InvalidInput, "Poisson's ratio", Solution(problem, nodes));
}

}  // namespace
}  // namespace radialis
