#include "radialis/geometry/detail/maximin_order.hpp"

#include "problems/survey_layouts.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(MaximinOrder, TakesTheFarthestPointEachTime) {
  for (const auto& [layout, d] : {std::pair("uniform", 1), {"clustered", 2}, {"lines", 3}}) {
    const auto some = survey_nodes(layout, d, 200, d);
    const auto points = some.joined(some.slice(0, 5));
    const std::vector first{7, 3};
    const detail::MaximinOrder maximin(points, first);
    ASSERT_EQ(std::ssize(maximin.order), points.size());
    EXPECT_EQ(std::set(maximin.order.begin(), maximin.order.end()).size(), maximin.order.size());
    EXPECT_TRUE(std::equal(first.begin(), first.end(), maximin.order.begin()));
    Vector<double> distances = Vector<double>::Constant(points.size(), infinity<double>());
    for (Index rank = 0; rank < points.size(); ++rank) {
      const int next = maximin.order[rank];
      if (rank >= std::ssize(first)) {
        EXPECT_NEAR(distances[next], distances.maxCoeff(), 1e-14) << layout << rank;
        EXPECT_NEAR(distances[next], maximin.gaps[rank], 1e-14);
      }
      distances = distances.cwiseMin(
          (points.coordinates().colwise() - points[next]).colwise().norm().transpose());
    }
  }
}

}  // namespace
}  // namespace radialis
