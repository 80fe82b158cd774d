#include "radialis/approximation/axis_map.hpp"
#include "radialis/geometry/detail/sphere_metric.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// Whether two coordinates differ by no more than a few roundings.
template <Real T>
bool same_coordinate(const T& a, const T& b) {
  return abs(a - b) <= 4 * epsilon<T>() * abs(a);
}

/// The least box that holds the nodes or their images. A periodic axis starts after its widest gap.
template <Real T>
Box<T> wrapped_box(const PointSet<T>& nodes, const Vector<T>& periods) {
  Box<T> box = nodes.bounding_box();
  require(periods.size() == 0 || periods.size() == box.dimension(),
          "there are {} periods for {} axes", periods.size(), box.dimension());
  for (Index axis = 0; axis < periods.size(); ++axis) {
    const T& period = periods[axis];
    if (!(period > 0 && isfinite(period))) continue;
    std::vector<T> x(nodes.size());
    for (Index i = 0; i < nodes.size(); ++i) {
      x[i] = nodes[i][axis] - period * floor((nodes[i][axis] - box.lower[axis]) / period);
    }
    std::sort(x.begin(), x.end());
    T widest = x.front() + period - x.back();
    for (std::size_t i = 1; i < x.size(); ++i) {
      // Equal gaps, as on a grid, must not be told apart by rounding.
      if (100 * (x[i] - x[i - 1]) <= 101 * widest) continue;
      widest = x[i] - x[i - 1];
      box.lower[axis] = x[i];
    }
    const bool one_place = period - widest <= 4 * epsilon<T>() * period;
    box.upper[axis] = box.lower[axis] + (one_place ? T(0) : T(period - widest));
  }
  return box;
}

}  // namespace detail

template <Real T>
Vector<T> axis_ranges(const PointSet<T>& nodes, const std::type_identity_t<Vector<T>>& periods) {
  const Box<T> box = detail::wrapped_box(nodes, periods);
  Vector<T> ranges = box.upper - box.lower;
  for (int axis = 0; axis < box.dimension(); ++axis) {
    if (detail::same_coordinate(box.lower[axis], box.upper[axis])) ranges[axis] = 1;
  }
  return ranges;
}

template <Real T>
AxisMap<T>::AxisMap(const PointSet<T>& nodes, AxisOptions<T> options, int degree)
    : options_(std::move(options)) {
  const int d = nodes.dimension();
  for (const Index count :
       {options_.scales.size(), options_.periods.size(), Index{std::ssize(options_.names)}}) {
    require(count == 0 || count == d,
            "the nodes have {} axes, so they need as many scales, periods or names, not {}", d,
            count);
  }
  if (geographic()) {
    require(options_.scales.size() == 0 && options_.periods.size() == 0,
            "longitude and latitude take neither scales nor periods");
    require_places(nodes);
    options_.periods = options_.wraps();
  }
  if (options_.periods.size() == 0) options_.periods = Vector<T>::Zero(d);
  const Box<T> box = detail::wrapped_box(nodes, options_.periods);
  origin_ = box.lower;
  for (int axis = 0; axis < d; ++axis) {
    const T& period = options_.periods[axis];
    require(scale(axis) > 0 && isfinite(scale(axis)), "the scale of {} must be positive, not {}",
            name(axis), to_double(scale(axis)));
    require(period >= 0 && isfinite(period), "the period of {} must be positive, not {}",
            name(axis), to_double(period));
    if (detail::same_coordinate(box.lower[axis], box.upper[axis])) constant_.push_back(axis);
    // As for the coordinates of a table: their squares must fit a `double`.
    const T span = std::max<T>(box.upper[axis] - box.lower[axis], period) / scale(axis);
    require(options_.scales.size() == 0 || span == 0 || abs(log10(span)) <= 100,
            "divided by its scale, {} spans {:.3g}, beyond 1e-100 to 1e100", name(axis),
            to_double(span));
  }
  if (std::ssize(constant_) == d) constant_.clear();  // One place, which is for the fit to refuse.
  for (int axis = 0; axis < d; ++axis) {
    if (degree < 1 || geographic() || !std::ranges::binary_search(constant_, axis))
      kept_.push_back(axis);
  }
  periods_.resize(std::ssize(kept_));
  for (int k = 0; k < periods_.size(); ++k) {
    periods_[k] = options_.periods[kept_[k]] / scale(kept_[k]);
    if (periods_[k] > 0) circles_.push_back(k);
  }
}

template <Real T>
T AxisMap<T>::scale(int axis) const {
  return options_.scales.size() == 0 ? T(1) : options_.scales[axis];
}

template <Real T>
std::string AxisMap<T>::name(int axis) const {
  return options_.names.empty() ? fmt::format("coordinate {}", axis + 1) : options_.names[axis];
}

template <Real T>
void AxisMap<T>::require_places(const PointSet<T>& points) const {
  if (geographic()) detail::require_geographic(points);
}

template <Real T>
void AxisMap<T>::warn_of_constant_axes() const {
  for (const int axis : constant_) {
    warn(fmt::format(
        "{} is constant, {:.6g} at every node, so {}", name(axis), to_double(origin_[axis]),
        std::ssize(kept_) < origin_.size() ? "it is left out"
                                           : "the data say nothing of a change along it"));
  }
}

template <Real T>
void AxisMap<T>::warn_if_off_the_nodes(const PointSet<T>& points) const {
  for (const int axis : constant_) {
    for (Index i = 0; i < points.size(); ++i) {
      if (detail::same_coordinate<T>(origin_[axis], points[i][axis])) continue;
      warn(fmt::format("the point {} has another {} than the nodes, so its result is a guess",
                       describe_point<T>(points[i]), name(axis)));
      return;
    }
  }
}

template <Real T>
PointSet<T> AxisMap<T>::flat(const PointSet<T>& points) const {
  require(points.dimension() == origin_.size(), "the points have {} coordinates, the nodes {}",
          points.dimension(), origin_.size());
  const bool scaled = options_.scales.size() > 0;
  if (!scaled && !periodic() && std::ssize(kept_) == origin_.size()) return points;
  const T seam = 1024 * epsilon<T>();
  Matrix<T> x(std::ssize(kept_), points.size());
  for (Index k = 0; k < x.rows(); ++k) {
    const int axis = kept_[k];
    const T& period = options_.periods[axis];
    const T divisor = scale(axis);
    for (Index i = 0; i < x.cols(); ++i) {
      x(k, i) = points[i][axis];
      if (!scaled && period == 0) continue;
      // The seam lies a little below the first node, which rounding must not carry across it.
      if (period > 0) x(k, i) -= period * floor((x(k, i) - origin_[axis]) / period + seam);
      if (!geographic()) x(k, i) = (x(k, i) - origin_[axis]) / divisor;
    }
  }
  return PointSet<T>(std::move(x));
}

template <Real T>
auto AxisMap<T>::flat(const Operator& op) const -> Operator {
  op.require_dimension(static_cast<int>(origin_.size()));
  if (geographic()) detail::require_surface_order(op);
  Operator result;
  for (const auto& term : op.terms()) {
    MultiIndex alpha;
    T coefficient = term.coefficient;
    for (const int axis : kept_) {
      alpha.push_back(axis < std::ssize(term.alpha) ? term.alpha[axis] : 0);
      coefficient /= integer_power(scale(axis), alpha.back());
    }
    if (total_degree(alpha) < total_degree(term.alpha)) continue;
    result = result + coefficient * Operator::partial(alpha);
  }
  if (result.terms().empty() && !op.terms().empty() && !constant_.empty()) {
    throw InvalidInput(fmt::format("{} is constant, so the data give no derivative along it",
                                   name(constant_.front())));
  }
  return result;
}

template <Real T>
detail::SharedMetric<T> AxisMap<T>::metric(const PointSet<T>& flat_nodes) const {
  if (!periodic()) return nullptr;
  if (geographic()) return std::make_shared<const detail::GeographicMetric<T>>(flat_nodes);
  return std::make_shared<const detail::PeriodicMetric<T>>(flat_nodes, periods_);
}

template <Real T>
PointSet<T> AxisMap<T>::bent(const PointSet<T>& flat_points) const {
  require(flat_points.dimension() == periods_.size(),
          "the points have {} flat coordinates, the nodes {}", flat_points.dimension(),
          periods_.size());
  if (!periodic()) return flat_points;
  if (geographic()) {
    return PointSet<T>(radius(0) * detail::geographic_places(flat_points.coordinates()));
  }
  const int d = flat_points.dimension();
  Matrix<T> x(d + std::ssize(circles_), flat_points.size());
  x.topRows(d) = flat_points.coordinates();
  for (Index k = 0; k < std::ssize(circles_); ++k) {
    const T r = radius(circles_[k]);
    for (Index i = 0; i < x.cols(); ++i) {
      const T angle = x(circles_[k], i) / r;
      x(circles_[k], i) = r * cos(angle);
      x(d + k, i) = r * sin(angle);
    }
  }
  return PointSet<T>(std::move(x));
}

template <Real T>
PolynomialBasis AxisMap<T>::bent_polynomials(int degree) const {
  const auto d = static_cast<int>(kept_.size());
  return PolynomialBasis(d + static_cast<int>(circles_.size()), degree).linear_from(d);
}

template <Real T>
GramSystem<T> AxisMap<T>::system(const PointSet<T>& flat_nodes,
                                 const InterpolantOptions<T>& options) const {
  if (!periodic()) return global_system<T>(flat_nodes, options);
  const int degree = options.degree.value_or(options.kernel.least_degree());
  return detail::checked_system<T>(bent_polynomials(degree), bent(flat_nodes), options);
}

template <Real T>
auto AxisMap<T>::bent_terms(const PointSet<T>& flat_points, const Operator& flat_op) const
    -> std::vector<Term> {
  const PointSet<T> x = bent(flat_points);
  flat_op.require_dimension(flat_points.dimension());
  if (!geographic()) return detail::circle_terms(x, flat_op, periods_);
  return detail::sphere_terms<T>(x, flat_op, [&](Index i) -> Matrix<T> {
    return detail::geographic_frame<T>(flat_points[i][0], flat_points[i][1]).rightCols(2);
  });
}

template <Real T>
Functionals<T> AxisMap<T>::bent_targets(const PointSet<T>& flat_points,
                                        const Operator& flat_op) const {
  if (!periodic() || flat_op.order() == 0) return {bent(flat_points), flat_op};
  Functionals<T> targets(bent(flat_points));
  const std::vector<Term> terms = bent_terms(flat_points, flat_op);
  for (Index i = 0; i < targets.size(); ++i) {
    Operator op;
    for (const Term& term : terms) op = op + term.coefficients[i] * term.partial;
    targets.set_op(i, op);
  }
  return targets;
}

template <Real T>
std::vector<int> AxisMap<T>::distinct_nodes(const PointSet<T>& nodes, const Matrix<T>& values,
                                            const std::vector<std::size_t>& lines) const {
  require((values.cols() == 0 || values.rows() == nodes.size()) &&
              (lines.empty() || std::ssize(lines) == nodes.size()),
          "there are {} values and {} lines for {} nodes", values.rows(), lines.size(),
          nodes.size());
  std::vector<int> rows(nodes.size());
  std::iota(rows.begin(), rows.end(), 0);
  if (!periodic()) return rows;
  const PointSet<T> flat_nodes = flat(nodes);
  const PointSet<T> x = bent(flat_nodes);
  // A file's 2 pi and its sin(2 pi) are good to about a double's digits, in any precision.
  const T rounding = integer_power(T(10), -13);
  const NeighbourSearch search(x);
  const Vector<T> sizes = values.cwiseAbs().colwise().maxCoeff();
  const char* relation = geographic() ? "are one place" : "lie whole periods apart";
  std::string first_pair;
  std::erase_if(rows, [&](int j) {
    const int i = search.within<T>(x[j], rounding * periods_.maxCoeff()).front();
    const bool apart =
        (periods_.array() == T(0) && flat_nodes[i].array() != flat_nodes[j].array()).any();
    if (i == j || apart) return false;
    const std::string pair = detail::describe_pair(i, j, lines);
    for (Index k = 0; k < values.cols(); ++k) {
      if (abs(values(i, k) - values(j, k)) <= 100 * rounding * sizes[k]) continue;
      throw InvalidInput(Message(fmt::format("{} {}, but have different values. ", pair, relation),
                                 geographic() ? "Remove one" : "Check the period, remove one",
                                 ", or fit between them with ",
                                 Remedy{Setting::kSmoothing, "auto"}));
    }
    if (first_pair.empty()) first_pair = pair;
    return true;
  });
  if (const Index repeats = nodes.size() - std::ssize(rows); repeats > 0) {
    warn(fmt::format("{}{} {}, and are used once", first_pair,
                     repeats > 1 ? fmt::format(", and {} more pairs,", repeats - 1) : "",
                     relation));
  }
  return rows;
}

RADIALIS_INSTANTIATE_FUNCTION(axis_ranges)
RADIALIS_INSTANTIATE_CLASS(AxisMap)

}  // namespace radialis
