#include "radialis/io/sphere_map.hpp"
#include "radialis/geometry/sphere.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(SphereMaps, KeepAreasAndPutEachPlaceOnItsPixel) {
  const PointSet<double> arctic = from_geographic(PointSet<double>{{0, 60}, {130, 50}, {250, 70}});
  const SphereMap region = SphereMap::around(arctic, 200);
  ASSERT_FALSE(region.is_world());
  for (const SphereMap& map : {SphereMap::world(140, 400), region}) {
    const Index count = map.places().size();
    const Field field = *map.panel(Vector<double>::LinSpaced(count, 0, count - 1.0), {}).field;
    for (std::size_t k = 0; k < field.value.size(); k += 37) {
      if (isnan(field.value[k])) continue;
      const Point<double> x = map.places()[std::lround(field.value[k])];
      EXPECT_LT(max_norm(map.projected(x) - point({field.x[k], field.y[k]})), 1e-9);
    }
    const double pixel = (field.x[field.line_length] - field.x[0]) * (field.y[1] - field.y[0]);
    const Index in_cap = (map.places().coordinates().row(2).array() > 0.98).count();
    EXPECT_NEAR(in_cap * pixel * square(pi<double>() / 180) / (2 * pi<double>() * 0.02), 1, 0.02);
  }
}

}  // namespace
}  // namespace radialis
