#include "radialis/pde/blow_up.hpp"

#include "problems/rotating_cone.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(BlowUpCheck, NamesTheStepThePlaceAndTheCause) {
  const PointSet<double> nodes{{0, 0}, {1, 2}, {3, 4}};
  BlowUpCheck<double> check(point({1.0, -2.0, 0.0}), "the moon");
  EXPECT_EQ(warnings_of([&] { check.check(1, 0.1, nodes, point({4.0, 0.0, 0.0})); }), "");
  EXPECT_TRUE(contains(warnings_of([&] {
                         check.check(2, 0.2, nodes, point({0.0, 0.0, 20.0}));
                       }),
                       "overshoots at step 2"));
  EXPECT_EQ(warnings_of([&] { check.check(3, 0.3, nodes, point({0.0, 0.0, 20.0})); }), "");
  for (const char* part : {"step 4 (t = 0.4)", "u = -21 at the node (1, 2)", "<= 2", "the moon"}) {
    EXPECT_ERROR(BlowUp, part, check.check(4, 0.4, nodes, point({0.0, -21.0, 20.5})));
  }
}

TEST(BlowUpCheck, AllowsForTheData) {
  const PointSet<double> node{{0.5}};
  BlowUpCheck<double> check(point({0.0}), "instability", 1.5);
  check.allow_value(-3);
  check.allow_increase(1);
  check.check(1, 1, node, point({6.0}));
  EXPECT_ERROR(BlowUp, "instability", check.check(1, 1, node, point({6.1})));
  check.allow_increase(infinity<double>());
  EXPECT_ERROR(BlowUp, "the forcing is infinite", check.check(1, 1, node, point({std::nan("")})));
}

TEST(BlowUpCheck, WithoutALimitStopsOnlyAtOverflow) {
  const PointSet<double> node{{0.5}};
  BlowUpCheck<double> check(point({0.0}), "instability", infinity<double>());
  EXPECT_EQ(warnings_of([&] { check.check(1, 1, node, point({1e300})); }), "");
  EXPECT_ERROR(BlowUp, "step 2", check.check(2, 2, node, point({infinity<double>()})));
  EXPECT_ERROR(InvalidInput, "must exceed 1", BlowUpCheck<double>(point({0.0}), "", 1));
}

TEST(BlowUp, StopsAnUnstableRunWhileItIsFiniteAndTheLimiterCuresIt) {
  const RotatingCone<double> cone;
  const auto nodes = thesis_grid<double>(20);
  std::vector<Vector<double>> seen;
  const auto run = [&](double growth_limit, Limiter limiter) {
    seen.clear();
    const SemiLagrangian<double> scheme(nodes, cone.equation,
                                        {.kernel = polyharmonic(4.0),
                                         .neighbours = 25,
                                         .limiter = limiter,
                                         .growth_limit = growth_limit});
    return scheme.solve(cone.initial, 0.01, 6, 0,
                        [&](int, double, const Vector<double>& u) { seen.push_back(u); });
  };
  EXPECT_LE(max_norm(run(kGrowthLimit, Limiter::kStencil)), 1);
  EXPECT_LT(max_norm(run(infinity<double>(), Limiter::kNone)), 1000);
  const auto first = std::ranges::find_if(seen, [](const auto& u) { return max_norm(u) > 10; });
  ASSERT_TRUE(first != seen.end());
  const auto steps_before = first - seen.begin();
  Index worst = 0;
  first->cwiseAbs().maxCoeff(&worst);
  warnings_of([&] {
    try {
      run(kGrowthLimit, Limiter::kNone);
      ADD_FAILURE() << "the run went on";
    } catch (const BlowUp& error) {
      EXPECT_EQ(error.step(), steps_before + 1);
      EXPECT_EQ(std::ssize(seen), steps_before);
      EXPECT_EQ(error.place(), (std::vector{nodes[worst][0], nodes[worst][1]}));
      EXPECT_TRUE(contains(error.what(), "25 neighbours"));
    }
  });
}

}  // namespace
}  // namespace radialis
