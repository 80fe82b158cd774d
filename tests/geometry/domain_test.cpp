#include "radialis/geometry/domain.hpp"

#include <map>

#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Shape = Domain<double>;

template <Real T>
Domain<T> holed_cube(int dimension) {
  return Domain<T>::box(Box<T>::cube(dimension)) -
         Domain<T>::ball(Point<T>::Zero(dimension), T(3) / 5, "hole");
}

/// Checks that the nodes keep apart, leave no gap, lie inside, and have outward normals.
void expect_sound_filling(const Shape& domain, const Function<double>& spacing,
                          std::uint64_t seed) {
  const DomainNodes<double> nodes = domain.fill_graded(spacing, seed);
  const PointSet<double>& x = nodes.points();
  const NeighbourSearch search(x);
  const NeighbourTable pairs = search.nearest(x, 2);
  for (Index i = 0; i < nodes.size(); ++i) {
    ASSERT_GT((x[i] - x[pairs(1, i)]).norm(), 0.45 * spacing(x[i]));
    if (i < nodes.interior_count()) {
      ASSERT_TRUE(domain.contains(x[i]));
    } else {
      ASSERT_TRUE(domain.contains(x[i] - 1e-7 * nodes.normal(i)));
      ASSERT_FALSE(domain.contains(x[i] + 1e-7 * nodes.normal(i)));
    }
  }
  const PointSet<double> probes = halton_nodes(x.bounding_box(), 1000);
  const NeighbourTable nearest = search.nearest(probes, 1);
  for (Index i = 0; i < probes.size(); ++i) {
    if (!domain.contains(probes[i])) continue;
    ASSERT_LT((probes[i] - x[nearest(0, i)]).norm(), 1.6 * spacing(probes[i]));
  }
}

TEST(Domain, FillsRandomUnionsAndDifferencesEvenly) {
  for (int seed = 0; seed < 10; ++seed) {
    const int d = seed < 8 ? 2 : 3;
    const Matrix<double> centres = (random_matrix<double>(d, 2, seed).array() + 1) / 2;
    const Shape domain = Shape::box(Box<double>::cube(d)) + Shape::ball(centres.col(0), 0.45) -
                         Shape::ball(centres.col(1), 0.25);
    expect_sound_filling(
        domain, [=](const Point<double>& x) { return (d == 2 ? 0.03 : 0.07) * (1.5 + x[0]); },
        seed);
  }
}

TEST(Domain, LabelsEachPartOfTheBoundary) {
  const DomainNodes<double> nodes = holed_cube<double>(2).fill(0.02);
  std::map<std::string, int> counts;
  for (Index i = nodes.interior_count(); i < nodes.size(); ++i) ++counts[nodes.label(i)];
  // The lengths over the spacing; the arc's is 0.3 pi / 0.02.
  const std::map<std::string, int> expected{
      {"left", 20}, {"bottom", 20}, {"right", 50}, {"top", 50}, {"hole", 47}};
  EXPECT_EQ(counts, expected);
}

TEST(Domain, AnLShapeIsTheSameHoweverItIsBuilt) {
  const auto box = [](double x0, double y0, double x1, double y1) {
    return Shape::box({point({x0, y0}), point({x1, y1})});
  };
  for (const Shape& shape : {Shape::polygon({{0, 0}, {0, 2}, {1, 2}, {1, 1}, {2, 1}, {2, 0}}),
                             box(0, 0, 2, 2) - box(1, 1, 2, 2), box(0, 0, 2, 1) + box(0, 1, 1, 2),
                             box(0, 0, 2, 1) + box(0, 0, 1, 2)}) {
    // The divergence theorem: the flux of x / 2 is the area.
    const DomainNodes<double> nodes = shape.fill(0.1);
    double area = 0;
    for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
      area += 0.05 * nodes.points()[i].dot(nodes.normal(i));
    }
    EXPECT_EQ(nodes.boundary().size(), 80);
    EXPECT_NEAR(area, 3, 1e-12);
  }
}

TEST(Domain, GivesExactlyTheCountAskedFor) {
  for (const int count : {40, 333, 2000})
    EXPECT_EQ(holed_cube<double>(2).fill_count(count).size(), count);
  EXPECT_EQ(holed_cube<double>(3).fill_count(700).size(), 700);
}

TEST(Domain, HasTheSameNodesInEveryPrecisionAndPutsThemOnTheBoundary) {
  for (const int d : {2, 3}) {
    const DomainNodes<Mpfr> nodes = holed_cube<Mpfr>(d).fill(Mpfr(1) / 8);
    const DomainNodes<double> rounded = holed_cube<double>(d).fill(0.125);
    ASSERT_EQ(nodes.size(), rounded.size());
    EXPECT_LT(
        max_norm(nodes.points().coordinates().cast<double>() - rounded.points().coordinates()),
        1e-15);
    for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
      if (nodes.label(i) != "hole") continue;
      EXPECT_LT(in_epsilons<Mpfr>(25 * nodes.points()[i].squaredNorm() / 9 - 1), 20);
      EXPECT_LT(
          in_epsilons<Mpfr>(max_norm(Mpfr(5) * nodes.points()[i] + Mpfr(3) * nodes.normal(i))), 40);
    }
  }
}

TEST(Domain, RefusesBadInput) {
  const Shape unit = Shape::box(Box<double>::cube(2));
  EXPECT_ERROR(InvalidInput, "2 or 3 dimensions", Shape::ball(Point<double>::Zero(4), 1));
  EXPECT_ERROR(InvalidInput, "box is empty", Shape::box(Box<double>::cube(2, 1, 0)));
  EXPECT_ERROR(InvalidInput, "1 label or 4", Shape::box(Box<double>::cube(2), {"a", "b"}));
  EXPECT_ERROR(InvalidInput, "positive radius", Shape::ball(point({0.0, 0.0}), 0));
  EXPECT_ERROR(InvalidInput, "coincide", Shape::polygon({{0, 0}, {1, 0}, {0, 1}, {0, 0}}));
  EXPECT_ERROR(InvalidInput, "cannot be combined", unit + holed_cube<double>(3));
  EXPECT_ERROR(InvalidInput, "domain is empty",
               (unit - Shape::ball(point({0.0, 0.0}), 2)).fill(0.1));
  EXPECT_ERROR(InvalidInput, "spacing", unit.fill(-1));
  EXPECT_ERROR(InvalidInput, "wider spacing", unit.fill(1e-7));
  EXPECT_ERROR(InvalidInput, "use more nodes", unit.fill(1.5));
  EXPECT_ERROR(InvalidInput, "not on the boundary", unit.fill(0.2).normal(0));
}

}  // namespace
}  // namespace radialis
