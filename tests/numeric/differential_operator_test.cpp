#include "radialis/numeric/differential_operator.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

using Op = DifferentialOperator<double>;

TEST(DifferentialOperator, ObeysTheAlgebraOfPolynomials) {
  const Op dx = Op::along(0);
  const Op dy = Op::along(1);
  EXPECT_EQ(dx * dx + dy * dy, Op::laplacian(2));
  EXPECT_EQ((dx + dy) * (dx - dy), Op::partial({2, 0}) - Op::partial({0, 2}));
  EXPECT_EQ(dx - dx, Op());
  EXPECT_EQ((Op::identity() + 3 * dx + dx * dy).adjoint(), Op::identity() - 3 * dx + dx * dy);
  EXPECT_EQ((dx + dy * dy).in_units_of(2), 0.5 * dx + 0.25 * dy * dy);
  EXPECT_EQ((Op::laplacian(3) * Op::laplacian(3)).order(), 4);
  EXPECT_ERROR(InvalidInput, "coordinate 3", Op::along(2).require_dimension(2));
}

}  // namespace
}  // namespace radialis
