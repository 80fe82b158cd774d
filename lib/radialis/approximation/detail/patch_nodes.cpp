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

struct PatchReach {
  [[nodiscard]] bool holds(const Point<double>& x) const { return (x - middle).norm() <= radius; }

  Point<double> middle;
  double radius;
};

/// Where nodes may lie that join these, if these spread in every direction and so can do without.
std::optional<PatchReach> reach_of(const std::vector<int>& members, const PointSet<double>& nodes,
                                   const PolynomialBasis& polynomials, double limit) {
  const PointSet<double> own = nodes.subset(members);
  const double extent = extent_of(own);
  const Point<double> middle = own.coordinates().rowwise().mean();
  const Box<double> about{middle.array() - extent / 2, middle.array() + extent / 2};
  if (!(leverage_in(about, nodes, members, polynomials) <= 3 * limit)) return std::nullopt;
  return PatchReach{middle, extent * pow(1e4, 1.0 / (polynomials.degree() + 1))};
}

}  // namespace

std::vector<int> one_sided_nodes(const PatchCover& cover, Index patch,
                                 const std::function<Point<double>(int)>& node,
                                 const NeighbourSearch& search) {
  const std::span<const int> nearest = cover.nearest(patch);
  const Box<double> box = cover.inner_support(patch);
  if (std::ranges::any_of(nearest, [&](int i) { return box.contains(node(i)); }))
    return {nearest.begin(), nearest.end()};
  const NeighbourTable side =
      search.nearest(PointSet<double>::single(node(nearest[0])), std::ssize(nearest));
  return {side.data(), side.data() + side.size()};
}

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
  const Point<double> centre = cover.centre(patch);
  // Nodes from across a wide gap would make the others a speck, on which no digit is left. A cell
  // in the gap itself holds no node, and so may take them all from one side.
  std::optional<PatchReach> reach = reach_of(members, nodes, polynomials, limit);
  const std::vector<int> core = one_sided_nodes(
      cover, patch, [&](int i) -> Point<double> { return nodes[i]; }, search);
  const std::optional<PatchReach> own =
      core == members ? reach : reach_of(core, nodes, polynomials, limit);
  if (own && !std::ranges::all_of(members, [&](int node) { return own->holds(nodes[node]); })) {
    members = core;
    reach = own;
    least = leverage_in(box, nodes, members, polynomials);
  }
  const std::vector<int> nearest = members;
  const double beyond = (1 + 0x1p-30) * (nodes[cover.nearest(patch).back()] - centre).norm();
  // The search costs far more than the patch, so it starts small. Its few counts also let many
  // patches share the lanes.
  for (Index count = size / 4 + 1; least > limit && count < 3 * size; count *= 2) {
    std::vector<int> wider = search.surrounding(
        centre, static_cast<int>(std::min(count, nodes.size() - size)), kShadow, -1, beyond);
    std::erase_if(wider, [&](int node) {
      return std::ranges::count(nearest, node) > 0 || (reach && !reach->holds(nodes[node]));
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
