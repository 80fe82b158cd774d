#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/figure.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(ExtremeInput, ADegreeBelowTheOperatorsOrderDrawsAWarning) {
  const PointSet<double> nodes = jittered_nodes(Box<double>::cube(2), {8, 8});
  const auto warnings = [&](int power, std::optional<int> degree,
                            const DifferentialOperator<double>& op) {
    return warnings_of([&] {
      static_cast<void>(
          Stencils<double>(nodes, {polyharmonic<double>(power), degree}).weights(nodes, op));
    });
  };
  EXPECT_TRUE(contains(warnings(3, {}, DifferentialOperator<double>::laplacian(2)), "degree"));
  EXPECT_TRUE(contains(warnings(5, {}, DifferentialOperator<double>::along(0, 3)), "degree"));
  EXPECT_EQ(warnings(3, 2, DifferentialOperator<double>::laplacian(2)), "");
  EXPECT_EQ(warnings(3, {}, DifferentialOperator<double>::along(1)), "");
}

TEST(ExtremeInput, LeavingOneOutDropsTheNodeItselfAmongItsTwins) {
  const PointSet<double> single = jittered_nodes(Box<double>::cube(2), {6, 6});
  const PointSet<double> nodes = single.joined(single.slice(0, 20)).joined(single.slice(0, 5));
  const StencilMatrix<double> rows =
      Stencils<double>(nodes, {.neighbours = 12, .smoothing = 0.01}).leave_one_out();
  for (int i = 0; i < nodes.size(); ++i) {
    EXPECT_EQ(std::ranges::count(rows.row(i).nodes, i), 0) << i;
    EXPECT_EQ(rows.row(i).nodes.size(), 12);
  }
}

TEST(ExtremeInput, WideNodesFarFromTheOriginKeepTheirNeighbours) {
  Matrix<Quad> x(1, 40);
  for (int i = 0; i < x.size(); ++i) x(i) = Quad(1e20) + i;
  const PointSet<Quad> nodes(x);
  const PointSet<Quad> target = PointSet<Quad>::single(point<Quad>({x(30) + Quad(1) / 4}));
  EXPECT_EQ(NeighbourSearch(nodes).nearest(target, 3), Eigen::Vector3i(30, 31, 29));
  EXPECT_EQ(Stencils<Quad>(nodes, {.neighbours = 4}).weights(target).row(0).nodes[0], 30);
}

TEST(ExtremeInput, HighPowersSolveOnAnyScale) {
  const PointSet<double> unit = jittered_nodes(Box<double>::cube(2), {6, 6});
  const Vector<double> f = random_matrix<double>(unit.size(), 1, 1);
  const auto values = [&](double span) {
    const PointSet<double> nodes(Matrix<double>(span * unit.coordinates()));
    const PointSet<double> at{{0.3 * span, 0.6 * span}};
    const Kernel<double> kernel = polyharmonic<double>(5);
    return point({(Stencils<double>(nodes, {kernel}).weights(at) * f)[0],
                  (Stencils<double>(nodes, {.kernel = kernel, .solver = StencilSolver::kGeneric})
                       .weights(at) *
                   f)[0]});
  };
  for (const double span : {1e-70, 1e70}) EXPECT_LT(max_norm(values(span) - values(1)), 1e-10);
}

TEST(ExtremeInput, SizesThatDisagreeAreRefused) {
  const Point<double> wrong = Point<double>::Zero(3);
  EXPECT_ERROR(InvalidInput, "coordinates", Box<double>::cube(2).contains(wrong));
  EXPECT_ERROR(InvalidInput, "coordinates", Box<double>::cube(4).contains(wrong));
  const Eigen::MatrixXi stencil = Eigen::Vector2i(0, 5);
  EXPECT_THROW(StencilMatrix<double>(5, stencil, Matrix<double>::Ones(2, 1)), InvalidInput);
  EXPECT_THROW(StencilMatrix<double>(6, -stencil, Matrix<double>::Ones(2, 1)), InvalidInput);
  EXPECT_THROW(StencilMatrix<double>(6, stencil, Matrix<double>::Ones(3, 1)), InvalidInput);
  const StencilMatrix<double> wide(Index{1} << 31, stencil, Matrix<double>::Ones(2, 1));
  EXPECT_THROW(static_cast<void>(wide.to_sparse()), InvalidInput);
  const TemporaryFolder folder;
  const Field field{.style = Field::Style::kScatter, .x = {0, 1}, .y = {0}, .value = {1, 2}};
  EXPECT_THROW(save_figure({{{.field = field}}}, folder.path() / "a.png"), InvalidInput);
  EXPECT_THROW(save_figure({{{.series = {{.x = {0, 1}, .y = {0}}}}}}, folder.path() / "a.png"),
               InvalidInput);
  const ConvexHull<double> hull{{}, Matrix<double>::Identity(2, 2), Vector<double>::Ones(2)};
  EXPECT_THROW(static_cast<void>(hull.contains(wrong)), InvalidInput);
  EXPECT_ERROR(InvalidInput, "coordinates",
               PolynomialBasis(4, 2).apply(DifferentialOperator<double>::identity(), wrong));
}

}  // namespace
}  // namespace radialis
