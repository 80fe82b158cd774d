#include <map>

#include "radialis/geometry/detail/grading.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
Vector<T> local_spacings(const DomainNodes<T>& nodes, const PointSet<T>& points) {
  const SharedMetric<T> metric = or_euclidean(nodes.metric(), nodes.points());
  const PointSet<double> from = metric->embedded(nodes.points());
  const PointSet<double> to = metric->embedded(points);
  const int d = nodes.intrinsic_dimension();
  const auto count = static_cast<int>(std::min<Index>(4 * d + 1, nodes.size()));
  const NeighbourTable table = NeighbourSearch(from).nearest(to, count);
  // The ball through the last of them holds `count - 1/2` cells.
  const double ball = std::pow(pi<double>(), d / 2.0) / std::tgamma(d / 2.0 + 1);
  const double factor = std::pow(ball / (count - 0.5), 1.0 / d);
  Vector<T> spacings(points.size());
  for (Index i = 0; i < points.size(); ++i) {
    spacings[i] = factor * (from[table(count - 1, i)] - to[i]).norm();
  }
  return spacings;
}

template <Real T>
Grading<T>::Grading(const Domain<T>& domain, const PointSet<T>& points, const Vector<T>& spacings,
                    const T& coarsest)
    : domain_(domain),
      metric_(max_norm(domain.periods()) > 0
                  ? std::make_shared<const PeriodicMetric<T>>(points, domain.periods())
                  : or_euclidean<T>(nullptr, points)),
      coarsest_(to_double(coarsest)) {
  // Each rung costs a search per point. Rounding to these changes a spacing by at most a seventh.
  constexpr double kRatio = 1.3;
  std::map<long, std::vector<int>> askers;
  for (int j = 0; j < points.size(); ++j) {
    const long rung = std::lround(std::log(coarsest_ / to_double(spacings[j])) / std::log(kRatio));
    if (rung > 0) askers[rung].push_back(j);
  }
  for (const auto& [rung, chosen] : askers) {
    const PointSet<double> x = metric_->embedded(points.subset(chosen));
    rungs_.push_back({coarsest_ / std::pow(kRatio, rung), x, x.bounding_box(), NeighbourSearch(x)});
  }
}

template <Real T>
T Grading<T>::operator()(const Point<T>& x) const {
  // A stencil of degree 4 is seven spacings wide, over which the spacing may then double.
  constexpr double kSlope = 0.15;
  const PointSet<double> y = metric_->embedded(PointSet<T>::single(x));
  double spacing = coarsest_;
  for (const Rung& rung : rungs_) {
    const double gap = (y[0] - y[0].cwiseMax(rung.box.lower).cwiseMin(rung.box.upper)).norm();
    if (rung.spacing + kSlope * gap >= spacing) continue;
    const double distance = (rung.points[rung.search.nearest(y, 1)(0, 0)] - y[0]).norm();
    spacing = std::min(spacing, rung.spacing + kSlope * distance);
  }
  return spacing;
}

template <Real T>
T Grading<T>::count_on(const DomainNodes<T>& nodes) const {
  const Vector<T> present = local_spacings(nodes, nodes.points());
  const T finest = rungs_.empty() ? coarsest_ : rungs_.back().spacing;
  T count = 0;
  for (Index i = 0; i < nodes.size(); ++i) {
    const T wanted = nodes.dimension() <= 3 ? (*this)(nodes.points()[i]) : finest;
    count += integer_power<T>(present[i] / wanted, nodes.dimension());
  }
  return count;
}

template <Real T>
DomainNodes<T> Grading<T>::fill(std::uint64_t seed) const {
  if (domain_.dimension() <= 3) return domain_.fill_graded(std::cref(*this), seed);
  return domain_.fill(rungs_.empty() ? coarsest_ : rungs_.back().spacing, seed);
}

RADIALIS_INSTANTIATE_FUNCTION(local_spacings)
RADIALIS_INSTANTIATE_CLASS(Grading)

}  // namespace radialis::detail
