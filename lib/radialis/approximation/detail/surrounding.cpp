#include "radialis/approximation/detail/surrounding.hpp"

#include <array>

#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/geometry/detail/separation.hpp"

namespace radialis::detail {
namespace {

/// How a stencil lies about its target, at the origin.
class StencilShape {
 public:
  StencilShape(Matrix<double> offsets, const PolynomialBasis& polynomials)
      : offsets_(std::move(offsets)), degree_(polynomials.degree()) {
    const Index d = offsets_.rows();
    const Index n = offsets_.cols();
    const Point<double> centre = offsets_.rowwise().mean();
    Matrix<double> x(d, n + 1);
    x << offsets_.colwise() - centre, -centre;
    const double radius = x.leftCols(n).colwise().norm().maxCoeff();
    if (radius == 0) return;
    x /= radius;
    elongation_ = Qr<double>(x.leftCols(n).transpose()).condition();
    Matrix<double> p = Matrix<double>::Ones(n + 1, polynomials.size());
    for (Index k = 0; k < p.cols(); ++k) {
      for (Index axis = 0; axis < d; ++axis) {
        for (int power = 0; power < polynomials.exponents()[k][axis]; ++power) {
          p.col(k).array() *= x.row(axis).transpose().array();
        }
      }
    }
    const Qr<double> monomials(p.topRows(n));
    if (!is_unisolvent(monomials)) return;
    leverage_ = monomials.minimum_norm(p.row(n).transpose()).norm() * sqrt(static_cast<double>(n));
  }

  /// `sqrt(n) |w|_2` for the least-squares weights, the shortest that reproduce the polynomials.
  /// For degree 1 it is about the target's distance from the centre, in standard deviations.
  [[nodiscard]] double leverage() const { return leverage_; }

  /// Random stencils of 10 nodes in the plane are seldom over 10 times as long as wide.
  [[nodiscard]] bool flat() const { return !(elongation_ < 25); }

  [[nodiscard]] bool elongated(double factor) const { return !(elongation_ < factor); }

  /// Whether the leverage exceeds `linear`, times `per_degree` for each degree above the first.
  [[nodiscard]] bool beyond(double linear, double per_degree) const {
    return !(leverage_ <= linear * integer_power(per_degree, degree_ - 1));
  }

  [[nodiscard]] bool better_than(const StencilShape& other) const {
    if (isfinite(leverage_) != isfinite(other.leverage_)) return isfinite(leverage_);
    return flat() != other.flat() ? other.flat() : leverage_ < other.leverage_;
  }

  [[nodiscard]] bool surrounds() const {
    return !outside_hull(offsets_, Point<double>::Zero(offsets_.rows()));
  }

 private:
  Matrix<double> offsets_;
  int degree_;
  double elongation_ = infinity<double>();
  double leverage_ = infinity<double>();
};

}  // namespace

double heavy_weights(int dimension, int degree, int order) {
  // On random planar nodes, values sum to about 2, slopes to 15 and Laplacians to 100.
  return 5 * square<double>(degree) * std::max(1.0, dimension / 3.0) * integer_power(6.0, order);
}

bool determines(const PolynomialBasis& polynomials, Matrix<double> offsets) {
  return isfinite(StencilShape(std::move(offsets), polynomials).leverage());
}

std::optional<std::vector<int>> surrounding_stencil(const StencilSite& site,
                                                    const std::vector<int>& nearest,
                                                    const PolynomialBasis& polynomials,
                                                    bool very_heavy) {
  const StencilShape old(site.offsets(nearest), polynomials);
  const auto size = static_cast<int>(nearest.size());
  // The limits lie above what well-spread surveys reach with 10 to 30 neighbours: for degree 1, a
  // leverage of 9 between their nodes and of 43 in the corners of their box; for degree 2, 42 and
  // 550. With under three nodes per monomial it is greater.
  const double crowding = std::max(1.0, 3.0 * static_cast<double>(polynomials.size()) / size);
  const bool hopeless = old.flat() || old.beyond(100, 100);
  if (!hopeless &&
      !old.beyond((very_heavy ? 4 : 12) * integer_power(crowding, 3), very_heavy ? 3 : 8))
    return std::nullopt;

  // From far outside, the nearest of any nodes form a flat cap, and on the face of a grid they are
  // not unisolvent. Only on a line are their own neighbours stretched out too.
  // A fan of holes from one collar is less so, but is not unisolvent however far it grows.
  const double least_elongation = very_heavy && !isfinite(old.leverage()) ? 2.5 : 5;
  const auto on_a_line = [&] {
    return StencilShape(site.offsets(site.around(nearest.front())), polynomials)
        .elongated(least_elongation);
  };
  if (!isfinite(old.leverage()) && !very_heavy && !on_a_line()) return std::nullopt;

  // Close to a dense line, narrow shadows spend the whole stencil on it.
  constexpr std::array<std::pair<double, int>, 5> kShadowAndGrowth{
      {{0.5, 1}, {0.75, 1}, {0.9, 1}, {0.75, 2}, {0.75, 4}}};
  const Index available = site.search.size() - (site.omitted >= 0 ? 1 : 0);
  std::vector<int> best;
  StencilShape shape = old;
  for (const auto& [shadow, growth] : kShadowAndGrowth) {
    // Beyond the nodes no stencil is good, and a larger one only slower.
    if (growth > 1 && !shape.flat() && !shape.beyond(100, 100)) break;
    const auto count = static_cast<int>(std::min(Index{size} * growth, available));
    std::vector<int> nodes = site.search.surrounding(site.embedded, count, shadow, site.omitted);
    StencilShape trial(site.offsets(nodes), polynomials);
    if (!trial.better_than(shape)) continue;
    best = std::move(nodes);
    shape = std::move(trial);
    if (!shape.flat() && !shape.beyond(4, 3)) break;
  }
  if (best.empty() || !isfinite(shape.leverage())) return std::nullopt;
  return shape.surrounds() || ((hopeless || very_heavy) && on_a_line())
             ? std::optional(std::move(best))
             : std::nullopt;
}

}  // namespace radialis::detail
