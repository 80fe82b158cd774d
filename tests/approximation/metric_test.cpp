#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
PointSet<T> stretched(const PointSet<T>& points) {
  Matrix<T> x = points.coordinates();
  x.row(0) *= T(4);
  return PointSet<T>(x);
}

/// The first axis counts four times, so the weights are those on `stretched` nodes.
template <class T>
class StretchedMetric : public detail::Metric<T> {
 public:
  void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
               typename detail::Metric<T>::Offsets out) const override {
    plain_.offsets(nodes, stencil, origin, out);
    for (Index k = 0; k < std::ssize(stencil); ++k) out.first[k * out.node_stride] *= 4;
  }

  [[nodiscard]] PointSet<double> embedded(const PointSet<T>& points) const override {
    return plain_.embedded(stretched(points));
  }

 private:
  detail::EuclideanMetric<T> plain_{PointSet<T>{{0, 0}}};
};

template <class T>
class AnyMetric : public testing::Test {
 protected:
  /// A method that measured an offset for itself would be wrong in the first digit.
  void expect_same_weights(const auto& on_metric, const auto& on_stretched_nodes) const {
    const auto op = DifferentialOperator<T>::identity() + DifferentialOperator<T>::along(0);
    const Matrix<T> expected = on_stretched_nodes.weights(stretched(targets_), op).to_sparse();
    const Matrix<T> found = on_metric.weights(targets_, op).to_sparse();
    EXPECT_LT(max_norm(found - expected), sqrt(epsilon<T>()) * max_norm(expected));
  }

  PointSet<T> nodes_ = halton_nodes(Box<T>::cube(2), 150);
  PointSet<T> targets_ = random_nodes(Box<T>::cube(2, T(1) / 10, T(9) / 10), 12, 5);
  detail::SharedMetric<T> metric_ = std::make_shared<StretchedMetric<T>>();
};
TYPED_TEST_SUITE(AnyMetric, Scalars);

TYPED_TEST(AnyMetric, ReachesEveryStencilSolver) {
  using T = TypeParam;
  for (const StencilSolver solver : {StencilSolver::kFast, StencilSolver::kGeneric}) {
    for (const Kernel<T>& kernel : {polyharmonic<T>(3), gaussian<T>().with_scale(T(1) / 4)}) {
      const StencilOptions<T> options{
          .kernel = kernel, .degree = 2, .neighbours = 14, .solver = solver};
      this->expect_same_weights(Stencils<T>(this->nodes_, options, this->metric_),
                                Stencils<T>(stretched(this->nodes_), options));
    }
  }
}

TYPED_TEST(AnyMetric, ReachesMovingLeastSquares) {
  using T = TypeParam;
  this->expect_same_weights(MovingLeastSquares<T>(this->nodes_, {}, this->metric_),
                            MovingLeastSquares<T>(stretched(this->nodes_)));
}

}  // namespace
}  // namespace radialis
