#include <numeric>

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/quadrature.hpp"

namespace radialis {
namespace detail {

template <Real T>
struct WeightedPoints {
  void add(const Point<T>& x, const T& weight) {
    points.push_back(x);
    weights.push_back(weight);
  }

  std::vector<Point<T>> points;
  std::vector<T> weights;
};

/// A rule for a domain, on cells that hold a few of its nodes each.
template <Real T>
class BackgroundRule {
 public:
  /// The first nodes are the `inner` ones.
  BackgroundRule(const Domain<T>& domain, const PointSet<T>& nodes, Index inner, int degree)
      : domain_(domain),
        nodes_(nodes),
        inner_(inner),
        gauss_(gauss_legendre<T>(degree / 2 + 1, 0, 1)) {
    std::vector<int> all(nodes.size());
    std::iota(all.begin(), all.end(), 0);
    split(domain.bounding_box(), all);
  }

  WeightedPoints<T> background;

 private:
  /// A cell on the boundary is cut into so many parts along each axis, and each part sampled so.
  static constexpr int kParts = 4;

  /// Calls `visit(x, weight)` for the product of a rule on `[0, 1]`, scaled to the `cell`.
  template <std::invocable<const Point<T>&, const T&> Visit>
  static void for_each_point(const Box<T>& cell, const QuadratureRule<T>& rule, Visit visit) {
    const Point<T> sides = cell.upper - cell.lower;
    const Index per_axis = std::ssize(rule.nodes);
    const Index count = integer_power(static_cast<double>(per_axis), cell.dimension());
    Point<T> x(cell.dimension());
    for (Index k = 0; k < count; ++k) {
      T weight = 1;
      for (Index axis = 0, rest = k; axis < x.size(); ++axis, rest /= per_axis) {
        x[axis] = cell.lower[axis] + sides[axis] * rule.nodes[rest % per_axis];
        weight *= sides[axis] * rule.weights[rest % per_axis];
      }
      visit(x, weight);
    }
  }

  static QuadratureRule<T> midpoints(int count) {
    QuadratureRule<T> rule{{}, std::vector<T>(count, T(1) / count)};
    for (int k = 0; k < count; ++k) rule.nodes.push_back(T(2 * k + 1) / (2 * count));
    return rule;
  }

  /// Halves the cell until it is about two spacings wide.
  void split(const Box<T>& cell, std::span<int> held) {
    Index axis = 0;
    const T width = Point<T>(cell.upper - cell.lower).maxCoeff(&axis);
    if (std::ssize(held) <= integer_power(2.0, cell.dimension()) + 1 ||
        width < domain_.resolution()) {
      return add(cell, held);
    }
    Box<T> low = cell;
    Box<T> high = cell;
    low.upper[axis] = high.lower[axis] = cell.lower[axis] + width / 2;
    const auto middle = std::partition(held.begin(), held.end(),
                                       [&](int i) { return nodes_[i][axis] < low.upper[axis]; });
    split(low, {held.begin(), middle});
    split(high, {middle, held.end()});
  }

  void add(const Box<T>& cell, std::span<const int> held) {
    if (domain_.is_box() || is_whole(cell, held)) {
      for_each_point(cell, gauss_,
                     [&](const Point<T>& x, const T& weight) { background.add(x, weight); });
      return;
    }
    const Point<T> half = (cell.upper - cell.lower) / T(2 * kParts);
    for_each_point(cell, parts_, [&](const Point<T>& centre, const T& /*weight*/) {
      add_centroid({centre - half, centre + half});
    });
  }

  [[nodiscard]] bool is_whole(const Box<T>& cell, std::span<const int> held) const {
    bool whole = std::ranges::all_of(held, [&](int i) { return i < inner_; });
    for_each_point(cell, corners_, [&](const Point<T>& x, const T& /*weight*/) {
      whole = whole && domain_.contains(x);
    });
    return whole;
  }

  /// Of the samples of a `part` that lie in the domain.
  void add_centroid(const Box<T>& part) {
    Point<T> moment = Point<T>::Zero(part.dimension());
    T volume = 0;
    for_each_point(part, samples_, [&](const Point<T>& x, const T& weight) {
      if (!domain_.contains(x)) return;
      moment += weight * x;
      volume += weight;
    });
    if (volume != 0) background.add(moment / volume, volume);
  }

  const Domain<T>& domain_;
  const PointSet<T>& nodes_;
  Index inner_;
  QuadratureRule<T> gauss_;
  QuadratureRule<T> parts_ = midpoints(kParts);
  /// Along an edge that follows an axis the errors of sampling add up, and the plane can afford
  /// more.
  QuadratureRule<T> samples_ = midpoints(domain_.dimension() == 2 ? 4 * kParts : kParts);
  /// With the middles of the edges and faces.
  QuadratureRule<T> corners_{{T(0), T(1) / 2, T(1)}, {T(0), T(0), T(0)}};
};

/// The point `(a, b)` of a cube's face is seen at `(a, b, 1) / r`, with the area element `r^-3`.
template <Real T>
WeightedPoints<T> sphere_background(const PointSet<T>& nodes, int degree) {
  const Domain<T> square_face = Domain<T>::box(Box<T>::cube(2, -1, 1));
  WeightedPoints<T> whole;
  T area = 0;
  for (int face = 0; face < 6; ++face) {
    const int across = face / 2;
    const int side = face % 2 == 0 ? -1 : 1;
    const int a = (across + 1) % 3;
    const int b = (across + 2) % 3;
    std::vector<Point<T>> seen;
    for (Index i = 0; i < nodes.size(); ++i) {
      const T height = side * nodes[i][across];
      if (height < max_norm(nodes[i])) continue;
      seen.push_back(point<T>({nodes[i][a] / height, nodes[i][b] / height}));
    }
    const PointSet<T> on_face(2, seen);
    // Two degrees more serve the area element.
    const WeightedPoints<T> flat =
        BackgroundRule<T>(square_face, on_face, on_face.size(), degree + 2).background;
    for (std::size_t k = 0; k < flat.points.size(); ++k) {
      Point<T> x = Point<T>::Constant(3, T(side));
      x[a] = flat.points[k][0];
      x[b] = flat.points[k][1];
      const T r = sqrt(x.squaredNorm());
      whole.add(x / r, flat.weights[k] / (r * r * r));
      area += whole.weights.back();
    }
  }
  for (T& weight : whole.weights) weight *= 4 * pi<T>() / area;
  return whole;
}

}  // namespace detail

template <Real T>
Vector<T> quadrature_weights(const Domain<T>& domain, const DomainNodes<T>& nodes, int degree) {
  const int d = domain.dimension();
  require(nodes.dimension() == d, "the nodes have {} coordinates, the domain {}", nodes.dimension(),
          d);
  require(degree >= 0, "a quadrature needs a degree of at least 0, not {}", degree);
  detail::require_same_surface(domain, nodes.is_on_sphere());
  StencilOptions<T> space =
      detail::LocalSpace<T>{detail::StencilUse::kTransport, {}, degree}.stencils(
          nodes.intrinsic_dimension(), nodes.size());
  space.warn_of_growth = false;
  const detail::LocalWeights<T> stencils(Stencils<T>(nodes.points(), space, nodes.metric()));
  const detail::WeightedPoints<T> rule =
      domain.is_sphere()
          ? detail::sphere_background(nodes.points(), degree)
          : detail::BackgroundRule<T>(domain, nodes.points(), nodes.interior_count(), degree)
                .background;
  std::vector<int> all(rule.points.size());
  std::iota(all.begin(), all.end(), 0);
  Vector<T> w = Vector<T>::Zero(nodes.size());
  stencils.for_each(PointSet<T>(d, rule.points), all, {DifferentialOperator<T>::identity()},
                    [&](const detail::StencilWeights<T>& stencil) {
                      for (std::size_t k = 0; k < stencil.columns.size(); ++k) {
                        w[stencil.columns[k]] +=
                            rule.weights[stencil.target] * stencil.weights[0][k];
                      }
                    });
  return w;
}

RADIALIS_INSTANTIATE_FUNCTION(quadrature_weights)

}  // namespace radialis
