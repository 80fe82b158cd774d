#include "radialis/approximation/detail/patch_nodes.hpp"

#include <Eigen/Cholesky>

#include "radialis/geometry/detail/extent.hpp"

namespace radialis::detail {
namespace {

/// `sqrt(n) |w|_2` for the least-squares weights `w` of the polynomials, at its largest over the
/// middles of the faces of the `box`. For degree 1 it is about their distance from the nodes'
/// centre, in standard deviations.
double leverage_in(const Box<double>& box, const PointSet<double>& nodes,
                   const std::vector<int>& members, const PolynomialBasis& polynomials) {
  const Index n = std::ssize(members);
  const int d = box.dimension();
  Matrix<double> x(d, n + 2 * d);
  for (Index i = 0; i < n; ++i) x.col(i) = nodes[members[i]];
  x.rightCols(2 * d).colwise() = (box.lower + box.upper) / 2;
  x.middleCols(n, d).diagonal() = box.lower;
  x.rightCols(d).diagonal() = box.upper;
  x.colwise() -= x.leftCols(n).rowwise().mean().eval();
  x /= x.leftCols(n).cwiseAbs().maxCoeff();
  const Matrix<double> p = monomial_table(polynomials, x);
  const Eigen::LLT<Matrix<double>> moments(p.topRows(n).transpose().lazyProduct(p.topRows(n)));
  if (moments.info() != Eigen::Success) return infinity<double>();
  double largest = 0;
  Vector<double> weights;
  for (Index probe = n; probe < p.rows(); ++probe) {
    weights = moments.matrixL().solve(p.row(probe).transpose());
    if (!weights.allFinite()) return infinity<double>();
    largest = std::max(largest, weights.squaredNorm());
  }
  return sqrt(largest * static_cast<double>(n));
}

}  // namespace

std::vector<int> patch_nodes(const PatchCover& cover, Index patch, const PointSet<double>& nodes,
                             const NeighbourSearch& search, const PolynomialBasis& polynomials) {
  std::vector<int> members(cover.nearest(patch).begin(), cover.nearest(patch).end());
  const Index size = std::ssize(members);
  const Box<double> box = cover.inner_support(patch);
  // Few patches among random nodes exceed this, and so they keep their speed.
  const double limit = 6 * integer_power(3.0, polynomials.degree() - 1);
  double least = leverage_in(box, nodes, members, polynomials);
  if (least <= limit || size == nodes.size()) return members;

  constexpr double kShadow = 0.6;
  const std::vector<int> nearest = members;
  const Point<double> centre = cover.centre(patch);
  const double beyond = (1 + 0x1p-30) * (nodes[nearest.back()] - centre).norm();
  // Nodes from across a wide gap would make these a speck, on which no digit is left. Those that
  // spread in every direction can do without them.
  const PointSet<double> own = nodes.subset(nearest);
  const double extent = extent_of(own);
  const Point<double> middle = own.coordinates().rowwise().mean();
  const Box<double> about{middle.array() - extent / 2, middle.array() + extent / 2};
  const double widest = leverage_in(about, nodes, nearest, polynomials) <= 3 * limit
                            ? extent * pow(1e4, 1.0 / (polynomials.degree() + 1))
                            : infinity<double>();
  // The search costs far more than the patch, so it starts small. Its few counts also let many
  // patches share the lanes.
  for (Index count = size / 4 + 1; least > limit && count < 3 * size; count *= 2) {
    std::vector<int> wider = search.surrounding(
        centre, static_cast<int>(std::min(count, nodes.size() - size)), kShadow, -1, beyond);
    std::erase_if(wider, [&](int node) {
      return std::ranges::count(nearest, node) > 0 || (nodes[node] - middle).norm() > widest;
    });
    wider.insert(wider.begin(), nearest.begin(), nearest.end());
    // A patch that reaches farther is worse conditioned, and must repay that.
    if (const double now = leverage_in(box, nodes, wider, polynomials); 2 * now < least) {
      least = now;
      members = std::move(wider);
    }
  }
  return members;
}

}  // namespace radialis::detail
