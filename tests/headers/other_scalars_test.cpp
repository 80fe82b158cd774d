#include "problems/rotating_cone.hpp"
#include "radialis/definitions.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <Real T>
T cone_error() {
  const RotatingCone<T> problem;
  const SemiLagrangian<T> scheme(thesis_grid<T>(15), problem.equation, {.neighbours = 10});
  const Vector<T> u = sample(problem.initial, scheme.nodes());
  return max_norm(scheme.advance(u, T(1) / 100, problem.end_time) - u);
}

TEST(Headers, InstantiateFloatAndLongDouble) {
  const long double error = cone_error<long double>();
  EXPECT_NEAR(static_cast<double>(error), 0.5228, 5e-5);  // Hunt (2005), Table 4.1
  EXPECT_NEAR(cone_error<float>(), static_cast<double>(error), 1e-4);
}

}  // namespace
}  // namespace radialis
