#include "radialis/geometry/layout.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

using Region = Domain<double>;

TEST(Layouts, KeepToTheirDomainInAnyDimension) {
  const auto box = [](int d) { return Region::box(Box<double>::cube(d, -1, 2)); };
  const auto holed = box(2).periodic({0}) - Region::ball(point({0.5, 0.5}), 0.5);
  for (const Region& domain : {box(1), box(2), box(3).periodic({1}), box(5), holed}) {
    for (const Layout layout : kLayouts) {
      SCOPED_TRACE(fmt::format("{} in {} dimensions", layout_name(layout), domain.dimension()));
      const DomainNodes<double> nodes = place_nodes(domain, 1500, layout, 4);
      EXPECT_NEAR(nodes.size(), 1500, layout == Layout::kFill ? 0 : 300);
      EXPECT_EQ(nodes.periods(), domain.periods());
      const DomainNodes<double> again = classify_nodes(domain, nodes.points());
      ASSERT_EQ(again.interior_count(), nodes.interior_count());
      for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
        ASSERT_EQ(again.label(i), nodes.label(i));
        ASSERT_FALSE(domain.contains(nodes.points()[i] + 1e-4 * nodes.normal(i)));
        ASSERT_TRUE(domain.contains(nodes.points()[i] - 1e-4 * nodes.normal(i)));
      }
      EXPECT_EQ(parse_layout(layout_name(layout)), layout);
    }
  }
  EXPECT_ERROR(InvalidInput, "outside the domain", classify_nodes(holed, {{0.5, 0.5}}));
}

TEST(Layouts, GradeAnInterval) {
  const auto spacing = [](const Point<double>& x) { return 1e-3 + x[0] / 10; };
  const PointSet<double> x = Region::box(Box<double>::cube(1)).fill_graded(spacing).interior();
  for (Index i = 1; i < x.size(); ++i) {
    EXPECT_NEAR((x[i][0] - x[i - 1][0]) / spacing((x[i] + x[i - 1]) / 2), 1, 0.03);
  }
}

TEST(Layouts, FillACoastlineOfManyVertices) {
  // With a test of every edge for each place tried, this would take hours.
  const auto radius = [](double angle) {
    return 1 + 0.2 * std::sin(7 * angle) + 0.01 * std::sin(90 * angle);
  };
  Matrix<double> vertices(2, 5000);
  for (Index k = 0; k < vertices.cols(); ++k) {
    const double angle = 2 * pi<double>() * k / 5000;
    vertices.col(k) = radius(angle) * point({std::cos(angle), std::sin(angle)});
  }
  const DomainNodes<double> nodes = Region::polygon(PointSet<double>(vertices)).fill(0.02);
  EXPECT_GT(nodes.size(), 6000);
  for (Index i = 0; i < nodes.size(); ++i) {
    const auto x = nodes.points()[i];
    const double height = x.norm() - radius(std::atan2(x[1], x[0]));
    ASSERT_LT(i < nodes.interior_count() ? height : std::abs(height), 1e-4);
  }
}

}  // namespace
}  // namespace radialis
