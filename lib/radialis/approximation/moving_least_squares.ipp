#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/tangent_weights.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

template <Real T>
class PeakedWindow : public RadialFunction<T> {
 public:
  PeakedWindow(int decay, const T& core)
      : RadialFunction<T>(
            {.name = "peaked-window", .max_dimension = 0, .smoothness = 3, .compact = true}),
        decay_(decay),
        core_square_(square(core)) {}

  /// `D = 2 d/ds` for `s = r^2`, and Leibniz's rule.
  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r >= 1) return 0;
    const T rim = 1 - square(r);
    const T peak = core_square_ + square(r);
    T term = square(square(rim)) * integer_power<T>(core_square_ / peak, decay_);
    T sum = 0;
    for (int k = 0; k <= std::min(j, 4); ++k) {
      T factor = 1;
      for (int i = 0; i < j - k; ++i) factor *= (decay_ + i) / peak;
      sum += term * factor;
      term *= (4 - k) * (j - k) / ((k + 1) * rim);
    }
    return sum * integer_power(T(-2), j);
  }

 private:
  int decay_;
  T core_square_;
};

/// `binomial(alpha, beta)`, and `alpha - beta` in `rest`; 0 unless `beta <= alpha`.
inline int leibniz_factor(const MultiIndex& alpha, const MultiIndex& beta, MultiIndex& rest) {
  rest = alpha;
  int factor = 1;
  for (std::size_t axis = 0; axis < alpha.size(); ++axis) {
    for (int i = 1; i <= beta[axis]; ++i) factor = factor * rest[axis]-- / i;
  }
  return factor;
}

inline Index monomial_position(MultiIndex alpha, const PolynomialBasis& basis) {
  alpha.resize(basis.dimension());
  return std::ranges::find(basis.exponents(), alpha) - basis.exponents().begin();
}

/// The nodes whose supports cover a point, nearest first.
template <Real T>
struct CoveringNodes {
  std::vector<int> indices;
  PointSet<T> points;  ///< In the metric's chart about that point,
  Point<T> origin;     ///< which lies here.
};

/// `W_i(x)` or its derivative `window` of the given order, times the volume, for the `near` nodes.
template <Real T>
Vector<T> windows_at(const MovingLeastSquaresOptions<T>& options, const KernelDerivative<T>& window,
                     int order, const CoveringNodes<T>& near) {
  const std::vector<int>& nodes = near.indices;
  Vector<T> values(nodes.size());
  Point<T> offset;
  for (Index k = 0; k < values.size(); ++k) {
    const T& radius = options.radii[nodes[k]];
    offset = (near.origin - near.points[k]) / radius;
    values[k] = window(offset) / integer_power(radius, order);
    if (options.volumes.size() > 0) values[k] *= options.volumes[nodes[k]];
  }
  return values;
}

/// The moment equations `G a = b` at one point, for `G = P^T W P`.
template <Real T>
class MomentSystem {
 public:
  /// With `by_moments` it factors `G` itself; otherwise `sqrt(W) P`, and loses half as many digits.
  MomentSystem(Matrix<T> monomials, const Vector<T>& windows, bool by_moments)
      : monomials_(std::move(monomials)), roots_(windows.cwiseSqrt()) {
    Matrix<T> weighted = monomials_;
    for (Index j = 0; j < weighted.cols(); ++j) weighted.col(j).array() *= roots_.array();
    if (by_moments) {
      cholesky_.emplace(transposed_product(weighted, weighted));
    } else {
      qr_.emplace(std::move(weighted));
    }
  }

  /// Whether a third of the digits is left, or for the moment matrix three of them.
  [[nodiscard]] bool solvable() const {
    return (qr_ ? qr_->condition() * sqrt(qr_->condition()) : 1000 * cholesky_->condition()) <
           1 / epsilon<T>();
  }

  /// Adds `W P a` to `shape`, for the `a` that gives it the `moments` `P^T shape`. Returns `P a`.
  Vector<T> correct(Vector<T>& shape, const Vector<T>& moments) const {
    const Matrix<T> defect = moments - transposed_product<T>(monomials_, shape);
    if (qr_) {
      const Matrix<T> shortest = qr_->minimum_norm(defect);
      shape += roots_.cwiseProduct(shortest.col(0));
      return product(monomials_, qr_->least_squares(shortest));
    }
    Vector<T> correction = product(monomials_, cholesky_->solve(defect));
    shape += roots_.cwiseAbs2().cwiseProduct(correction);
    return correction;
  }

 private:
  Matrix<T> monomials_;
  Vector<T> roots_;
  std::optional<Qr<T>> qr_;
  std::optional<Cholesky<T>> cholesky_;
};

/// `d^alpha phi_i(x)` for the `near` nodes, and for each `alpha` of `orders`. `windows` holds the
/// same derivatives of the window, or the window alone if it is held fixed.
///
/// With `phi = W P a`, Leibniz's rule gives `d^alpha phi` but for its term `W P d^alpha a`, which
/// follows from the reproduction of polynomials: `P^T d^alpha phi = d^alpha p(x)`.
template <Real T>
std::vector<Vector<T>> shape_derivatives(const MovingLeastSquaresOptions<T>& options,
                                         const PolynomialBasis& basis,
                                         const PolynomialBasis& orders,
                                         const std::vector<KernelDerivative<T>>& windows,
                                         const CoveringNodes<T>& near, const Point<T>& x) {
  const std::vector<int>& nodes = near.indices;
  if (nodes.empty()) {
    throw NotUnisolvent(fmt::format(
        "no support covers the point {}: move it among the nodes, or widen the supports",
        describe_point(x)));
  }
  const std::vector<MultiIndex>& all = orders.exponents();
  std::vector<Vector<T>> w;
  w.reserve(windows.size());
  for (std::size_t k = 0; k < windows.size(); ++k) {
    w.push_back(windows_at(options, windows[k], total_degree(all[k]), near));
  }
  const T farthest = sqrt((near.points[near.points.size() - 1] - near.origin).squaredNorm());
  const T length = farthest > 0 ? farthest : T(1);
  std::optional<MomentSystem<T>> system;
  if (std::ssize(nodes) >= basis.size()) {
    const Functionals<T> local(near.points);
    system.emplace(polynomial_matrix(basis, local.in_frame(near.origin, length)), w[0].cwiseAbs(),
                   options.method == LocalFit::kRkpm);
  }
  if (!system || !system->solvable()) {
    throw NotUnisolvent(fmt::format(
        "the {} nodes whose supports cover {} do not determine a polynomial of degree {} in this "
        "precision: use more neighbours or a lower degree",
        nodes.size(), describe_point(x), basis.degree()));
  }
  std::vector<Vector<T>> shapes;
  std::vector<Vector<T>> corrections;
  const Point<T> origin = Point<T>::Zero(near.origin.size());
  MultiIndex rest;
  for (const MultiIndex& alpha : all) {
    Vector<T>& shape = shapes.emplace_back(Vector<T>::Zero(nodes.size()));
    for (std::size_t k = 1; k < w.size(); ++k) {
      if (const int factor = leibniz_factor(alpha, all[k], rest); factor != 0) {
        shape += T(factor) * w[k].cwiseProduct(corrections[monomial_position(rest, orders)]);
      }
    }
    const auto op = DifferentialOperator<T>::partial(alpha).in_units_of(length);
    corrections.push_back(system->correct(shape, basis.apply(op, origin)));
  }
  return shapes;
}

/// The options, checked and with their defaults filled in, for the embedded `nodes`.
template <Real T>
MovingLeastSquaresOptions<T> completed_fit_options(MovingLeastSquaresOptions<T> options,
                                                   const PointSet<double>& nodes, int dimension) {
  require(options.degree >= 0, "a least-squares fit needs a degree of at least 0, not {}",
          options.degree);
  require_enough_nodes(nodes.size(), dimension, options.degree, "nodes");
  // Beside radii, a number of neighbours only shapes the window, and may exceed that of the nodes.
  const bool shapes_window = options.radii.size() > 0 && options.neighbours;
  const int count =
      stencil_size(StencilUse::kLeastSquares, options.neighbours, dimension, options.degree,
                   shapes_window ? std::nullopt : std::optional(nodes.size()));
  if (options.radii.size() == 0) {
    require(count >= 2, "supports sized by neighbours need at least 2 of them, not {}", count);
    options.radii = covering_radii(nodes, count).template cast<T>();
  }
  if (!options.window) {
    // A steeper window makes the true derivatives rough, and collocation with them unstable.
    options.window =
        peaked_window<T>(std::max(1, options.degree / 2), pow(T(count), T(-1) / dimension));
  }
  require(options.window->properties().compact, "a window needs compact support, which {} lacks",
          options.window->properties().name);
  options.window = options.window->with_scale(1);
  if (options.volumes.size() > 0) {
    require(options.method == LocalFit::kRkpm, "only RKPM takes volumes");
    require(options.volumes.size() == nodes.size() && isfinite(max_norm(options.volumes)) &&
                options.volumes.minCoeff() > 0,
            "each of the {} nodes needs one positive volume", nodes.size());
  }
  return options;
}

}  // namespace detail

template <Real T>
Kernel<T> peaked_window(int decay, const T& core) {
  require(decay >= 0 && core > 0 && isfinite(core),
          "a window needs a decay of at least 0 and a positive core, not {} and {}", decay,
          to_double(core));
  return Kernel<T>(std::make_shared<const detail::PeakedWindow<T>>(decay, core));
}

template <Real T>
MovingLeastSquares<T>::MovingLeastSquares(PointSet<T> nodes, MovingLeastSquaresOptions<T> options)
    : MovingLeastSquares(std::move(nodes), std::move(options), nullptr) {}

template <Real T>
MovingLeastSquares<T>::MovingLeastSquares(PointSet<T> nodes, MovingLeastSquaresOptions<T> options,
                                          detail::SharedMetric<T> metric)
    : nodes_(std::move(nodes)),
      metric_(detail::or_euclidean(std::move(metric), nodes_)),
      basis_(metric_->tangent_dimension(nodes_.dimension()), options.degree),
      options_(detail::completed_fit_options(std::move(options), metric_->embedded(nodes_),
                                             basis_.dimension())),
      supports_(metric_->embedded(nodes_), options_.radii.template cast<double>()) {}

template <Real T>
detail::CoveringNodes<T> MovingLeastSquares<T>::covering(const Point<T>& x) const {
  std::vector<int> indices = supports_.covering(metric_->embedded(PointSet<T>::single(x))[0]);
  PointSet<T> points = metric_->chart(nodes_, indices, x);
  return {std::move(indices), std::move(points), metric_->chart_origin(x)};
}

template <Real T>
MovingLeastSquares<T> MovingLeastSquares<T>::shepard(PointSet<T> nodes,
                                                     std::optional<int> neighbours) {
  return MovingLeastSquares(std::move(nodes), {.degree = 0, .neighbours = neighbours});
}

template <Real T>
StencilMatrix<T> MovingLeastSquares<T>::weights(const PointSet<T>& targets,
                                                const Operator& op) const {
  return std::move(weights_of_each(targets, {op}).front());
}

template <Real T>
std::vector<StencilMatrix<T>> MovingLeastSquares<T>::weights_of_each(
    const PointSet<T>& targets, const std::vector<Operator>& operators) const {
  require(targets.dimension() == nodes_.dimension(),
          "the targets have {} coordinates, the nodes {}", targets.dimension(), nodes_.dimension());
  return detail::tangent_weights<T>(*metric_, targets, operators, [&](const auto& in_frame) {
    return weights_in_frames(targets, in_frame);
  });
}

template <Real T>
std::vector<StencilMatrix<T>> MovingLeastSquares<T>::weights_in_frames(
    const PointSet<T>& targets, const std::vector<Operator>& operators) const {
  const int dimension = basis_.dimension();
  int order = 0;
  for (const Operator& op : operators) {
    op.require_dimension(dimension);
    order = std::max(order, op.order());
  }
  const bool fixed = options_.method == LocalFit::kGfdm;
  require(!fixed || order <= options_.degree,
          "GFDM of degree {} has no derivative of order {}: raise the degree", options_.degree,
          order);
  if (!fixed) options_.window->require_smoothness(order);
  const Index size = detail::stencil_size(detail::StencilUse::kLeastSquares, options_.neighbours,
                                          dimension, options_.degree);
  require_memory(2 * array_bytes<T>(size * std::ssize(operators), targets.size()),
                 fmt::format("an operator of {} stencils", targets.size()),
                 "use fewer neighbours or fewer points");
  const PolynomialBasis orders(dimension, order);
  std::vector<KernelDerivative<T>> windows;
  for (Index k = 0; k < (fixed ? 1 : orders.size()); ++k) {
    windows.emplace_back(*options_.window, Operator::partial(orders.exponents()[k]));
  }

  using Rows = std::vector<typename StencilMatrix<T>::Irregular>;
  std::vector<Rows> rows(operators.size(), Rows(targets.size()));
  parallel_for(targets.size(), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const Point<T> x = targets[i];
      const detail::CoveringNodes<T> near = covering(x);
      const auto shapes = detail::shape_derivatives(options_, basis_, orders, windows, near, x);
      for (std::size_t k = 0; k < operators.size(); ++k) {
        rows[k][i] = {i, near.indices, Vector<T>::Zero(near.points.size())};
        for (const auto& term : operators[k].terms()) {
          rows[k][i].weights +=
              term.coefficient * shapes[detail::monomial_position(term.alpha, orders)];
        }
      }
    }
  });
  std::vector<StencilMatrix<T>> result;
  result.reserve(rows.size());
  for (Rows& each : rows) {
    result.emplace_back(nodes_.size(), Eigen::MatrixXi::Zero(1, targets.size()),
                        Matrix<T>::Zero(1, targets.size()), std::move(each));
  }
  return result;
}

template <Real T>
Matrix<T> MovingLeastSquares<T>::moment_matrix(const Point<T>& x, const Point<T>& centre,
                                               const T& length) const {
  require(length > 0, "the length of a basis must be positive, not {}", to_double(length));
  const detail::CoveringNodes<T> near = covering(x);
  const KernelDerivative<T> window(*options_.window, Operator::identity());
  const Vector<T> w = detail::windows_at(options_, window, 0, near);
  const Matrix<T> p =
      polynomial_matrix(basis_, Functionals<T>(near.points).in_frame(centre, length));
  Matrix<T> weighted = p;
  for (Index j = 0; j < p.cols(); ++j) weighted.col(j).array() *= w.array();
  return transposed_product(p, weighted);
}

RADIALIS_INSTANTIATE_FUNCTION(peaked_window)
RADIALIS_INSTANTIATE_CLASS(MovingLeastSquares)

}  // namespace radialis
