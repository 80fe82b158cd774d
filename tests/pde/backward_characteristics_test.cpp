#include "radialis/pde/backward_characteristics.hpp"

#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// The largest nodal error at `end`, from the `exact` values at time 0, which also give the
/// boundary data.
template <Real T>
T viscous_error(const PointSet<T>& nodes, ViscousConservationLaw<T> law,
                const ScalarField<T>& exact, const BackwardCharacteristicsOptions<T>& options,
                const T& end, int steps) {
  law.boundary = exact;
  const auto at = [&](const PointSet<T>& points, const T& t) {
    return sample([&](const Point<T>& x) { return exact(x, t); }, points);
  };
  const BackwardCharacteristics<T> scheme(nodes.bounding_box(), law, options);
  const auto u = scheme.advance({nodes, at(nodes, 0)}, end / steps, end);
  return max_norm(u.values - at(u.nodes, end));
}

ViscousConservationLaw<double> diagonal_burgers(int d, double viscosity) {
  return {[d](double u) -> Point<double> { return Point<double>::Constant(d, u); }, viscosity};
}

/// The travelling wave of `diagonal_burgers`, which starts in the middle of the unit cube.
ScalarField<double> diagonal_wave(double viscosity) {
  return [=](const Point<double>& x, double t) {
    return 1 / (1 + exp((x.sum() - x.size() * (1 + t) / 2) / (2 * viscosity)));
  };
}

TEST(BackwardCharacteristics, HasItsOrdersForACubicFluxWithForcing) {
  const ScalarField<double> exact = [](const Point<double>& x, double t) {
    return sin(2 * x[0] - 3 * t);
  };
  const ViscousConservationLaw<double> law{[](double u) { return point({u * u / 2}); }, 1e-3,
                                           [&](const Point<double>& x, double t) {
                                             const double u = exact(x, t);
                                             return (u * u - 3) * cos(2 * x[0] - 3 * t) + 4e-3 * u;
                                           }};
  const auto nodes = grid_nodes(Box<double>::cube(1), {31});
  for (const int order : {1, 2}) {
    const auto scheme = order == 1 ? ViscousScheme::kAlgorithm2 : ViscousScheme::kStrang;
    const auto error = [&](int steps) {
      return viscous_error<double>(nodes, law, exact, {.scheme = scheme}, 0.2, steps);
    };
    EXPECT_NEAR(std::log2(error(6) / error(12)), order, 0.25);
  }
}

TEST(BackwardCharacteristics, ConvergesOnTheWaveInThreeDimensions) {
  const auto error = [](int cells) {
    const auto nodes = jittered_nodes(Box<double>::cube(3), std::vector(3, cells + 1), 1, 0.1);
    return viscous_error<double>(nodes, diagonal_burgers(3, 0.2), diagonal_wave(0.2), {}, 0.2,
                                 cells / 2);
  };
  EXPECT_GT(std::log2(error(8) / error(16)), 1.75);
}

TEST(BackwardCharacteristics, AdaptiveNodesFollowAFrontAcrossTheBoundary) {
  const AdaptionRules<double> rules{.passes = 2, .min_spacing = 0.0125, .grading = 0.2};
  const auto box = Box<double>::cube(2);
  const ScalarField<double> wave = diagonal_wave(0.02);
  const auto start = adapt_to_function([&](const Point<double>& x) { return wave(x, 0); },
                                       grid_nodes(box, {30, 30}), box, rules);
  EXPECT_LT(viscous_error<double>(start.nodes, diagonal_burgers(2, 0.02), wave,
                                  {.adaption = rules, .adapt_every = 4}, 0.3, 60),
            2e-3);
}

TEST(BackwardCharacteristics, TooFewSubstepsBlowUpAndTheObserverKeepsTheRest) {
  const auto box = Box<double>::cube(2);
  const auto nodes = grid_nodes(box, {15, 15});
  const NodalField<double> u{
      nodes,
      sample([](const Point<double>& x) { return (x.array() * (1 - x.array())).prod(); }, nodes)};
  for (const auto kind : {ViscousScheme::kAlgorithm2, ViscousScheme::kStrang}) {
    int seen = 0;
    const auto run = [&](std::optional<int> substeps) {
      return BackwardCharacteristics<double>(box, diagonal_burgers(2, 0.1),
                                             {.scheme = kind, .substeps = substeps})
          .advance(u, 0.04, 0.8, 0, [&](int n, double, const NodalField<double>&) { seen = n; });
    };
    EXPECT_LT(max_norm(run(std::nullopt).values), max_norm(u.values) / 2);
    try {
      static_cast<void>(run(1));
      ADD_FAILURE() << "the run went on";
    } catch (const BlowUp& failure) {
      EXPECT_EQ(failure.step(), seen + 1);
      EXPECT_EQ(failure.place().size(), 2U);
      EXPECT_TRUE(contains(failure.what(), "more substeps"));
    }
  }
}

TEST(BackwardCharacteristics, WarnsOfAFrontThatTheNodesDoNotResolve) {
  const auto warnings = [](int count) {
    return warnings_of([&] {
      viscous_error<double>(grid_nodes(Box<double>::cube(1), {count}), diagonal_burgers(1, 0.005),
                            diagonal_wave(0.005), {}, 0.01, 1);
    });
  };
  EXPECT_TRUE(contains(warnings(21), "wrong speed"));
  EXPECT_EQ(warnings(201), "");
}

TEST(BackwardCharacteristics, BadInputIsRefused) {
  using Scheme = BackwardCharacteristics<double>;
  const auto box = Box<double>::cube(2);
  const auto run = [&](const ViscousConservationLaw<double>& law, const PointSet<double>& nodes) {
    return Scheme(box, law).advance({nodes, Vector<double>::Ones(nodes.size())}, 0.1, 0.1);
  };
  const auto grid = grid_nodes(box, {8, 8});
  EXPECT_ERROR(InvalidInput, "viscosity must be positive", run(diagonal_burgers(2, 0), grid));
  EXPECT_ERROR(InvalidInput, "flux is missing", run({.viscosity = 1}, grid));
  EXPECT_ERROR(InvalidInput, "3 components", run(diagonal_burgers(3, 1), grid));
  EXPECT_ERROR(InvalidInput, "on a face", run(diagonal_burgers(2, 1), halton_nodes(box, 64)));
  EXPECT_ERROR(InvalidInput, "one substep", Scheme(box, diagonal_burgers(2, 1), {.substeps = 0}));
  EXPECT_ERROR(NumericalFailure, "NaN at u = 0",
               run({[](double u) {
                      return point({1 / u, u});
                    },
                    1},
                   grid));
}

template <class T>
class BackwardCharacteristicsIn : public testing::Test {};
TYPED_TEST_SUITE(BackwardCharacteristicsIn, Scalars);

TYPED_TEST(BackwardCharacteristicsIn, IsExactForARarefaction) {
  using T = TypeParam;
  const ViscousConservationLaw<T> law{[](const T& u) { return point<T>({u}); }, T(1) / 100};
  const ScalarField<T> exact = [](const Point<T>& x, const T& t) -> T { return x[0] / (3 + t); };
  const auto nodes = jittered_nodes(Box<T>::cube(1), {12});
  EXPECT_LT(in_epsilons(viscous_error<T>(nodes, law, exact, {.scheme = ViscousScheme::kAlgorithm2},
                                         T(1) / 2, 2)),
            100);
}

}  // namespace
}  // namespace radialis
