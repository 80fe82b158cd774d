#include "radialis/pde/adaptive_advection.hpp"

#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(AdaptiveAdvection, CarriesAJumpBetterThanAsManyFixedNodes) {
  for (const int d : {2, 3}) {
    const auto box = Box<double>::cube(d, -1, 1);
    const auto ball = [](const Point<double>& x) {
      return square(x[0] - 0.4) + x.tail(x.size() - 1).squaredNorm() < 0.16 ? 1.0 : 0.0;
    };
    const Advection<double> equation{.flow = rotation<double>(point({0.0, 0.0}), 1)};
    const AdaptionRules<double> rules{.max_nodes = d == 2 ? 900 : 2197,
                                      .min_spacing = d == 2 ? 0.015 : 0.06,
                                      .max_spacing = d == 2 ? 0.15 : 0.35};
    const auto grid = grid_nodes(box, std::vector(d, d == 2 ? 30 : 13));
    const auto probes = halton_nodes(box, 20000);
    const Vector<double> exact = sample(ball, departure_points(equation.flow, probes, 1.2, 1.2));
    const FieldObserver<double> bounded = [&](int, double, const NodalField<double>& u) {
      EXPECT_LE(u.nodes.size(), rules.max_nodes);
      EXPECT_TRUE(u.values.minCoeff() >= 0 && u.values.maxCoeff() <= 1);
    };
    const auto error = [&](const NodalField<double>& u,
                           const std::optional<AdaptionRules<double>>& adaption) {
      const AdaptiveAdvection<double> scheme(box, equation, {.adaption = adaption});
      return (scheme.evaluate(scheme.advance(u, 0.4, 1.2, 0, bounded), probes) - exact).lpNorm<1>();
    };
    EXPECT_LT(error(adapt_to_function(ball, grid, box, rules), rules),
              0.65 * error({grid, sample(ball, grid)}, std::nullopt))
        << d;
  }
}

TEST(AdaptiveAdvection, OnFixedNodesItIsTheSemiLagrangianScheme) {
  const auto box = Box<double>::cube(2);
  const auto nodes = jittered_nodes(box, {12, 12});
  const Vector<double> u = random_matrix<double>(nodes.size(), 1, 2);
  const Advection<double> equation{.flow = rotation<double>(point({0.5, 0.5}), 1)};
  for (const Limiter limiter : {Limiter::kNone, Limiter::kStencil, Limiter::kNearest}) {
    const SemiLagrangian<double> fixed(nodes, equation, {.limiter = limiter});
    const AdaptiveAdvection<double> scheme(box, equation,
                                           {.kernel = thin_plate<double>(),
                                            .degree = 1,
                                            .neighbours = 20,
                                            .limiter = limiter,
                                            .widening = std::nullopt,
                                            .adaption = std::nullopt});
    EXPECT_LT(max_norm(scheme.advance({nodes, u}, 0.1, 0.3).values - fixed.advance(u, 0.1, 0.3)),
              1e-12);
  }
}

TEST(AdaptiveAdvection, AFailureNamesTheStepAndThePlace) {
  const auto box = Box<double>::cube(2);
  const auto nodes = jittered_nodes(box, {12, 12});
  const NodalField<double> u{
      nodes, sample([](const Point<double>& x) { return x[0] < 0.5 ? 1.0 : 0.0; }, nodes)};
  Advection<double> equation{.flow = rotation<double>(point({0.5, 0.5}), 0)};
  AdaptiveAdvectionOptions<double> options{.adaption = AdaptionRules<double>::as_printed()};
  options.adaption->max_nodes = 200;
  const auto run = [&] {
    return AdaptiveAdvection<double>(box, equation, options).advance(u, 1, 9);
  };
  EXPECT_ERROR(BlowUp, "largest indicator at (0.", run());
  options.adaption = {.max_spacing = 0.2};
  equation.forcing = [](const Point<double>&, double t) { return t < 2 ? 0 : NAN; };
  EXPECT_ERROR(BlowUp, "at step 2", run());
  EXPECT_ERROR(BlowUp, "the forcing is infinite or NaN", run());
}

template <class T>
class AdaptiveAdvectionIn : public testing::Test {};
TYPED_TEST_SUITE(AdaptiveAdvectionIn, Scalars);

TYPED_TEST(AdaptiveAdvectionIn, IsExactForALinearSolutionWithForcingAndInflow) {
  using T = TypeParam;
  const auto box = Box<T>::cube(2);
  const auto exact = [](const Point<T>& x, const T& t) -> T { return x[0] - t * t + x[1] / 3 + t; };
  const auto velocity = [](const Point<T>&, const T& t) { return point<T>({2 * t, 0}); };
  const AdaptiveAdvection<T> scheme(
      box, {{velocity}, [](const Point<T>&, const T&) { return T(1); }, exact},
      {.limiter = Limiter::kNone, .adaption = AdaptionRules<T>{.max_spacing = T(1) / 6}});
  const auto at = [&](const PointSet<T>& nodes, const T& t) {
    return sample([&](const Point<T>& x) { return exact(x, t); }, nodes);
  };
  const auto nodes = grid_nodes(box, {4, 4});
  const auto u = scheme.advance({nodes, at(nodes, 0)}, T(1) / 3, T(2) / 3);
  EXPECT_GT(u.nodes.size(), nodes.size());
  EXPECT_LT(in_epsilons(max_norm(u.values - at(u.nodes, T(2) / 3))), 200);
}

}  // namespace
}  // namespace radialis
