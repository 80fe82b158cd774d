#include <algorithm>
#include <numeric>

#include "radialis/geometry/maximise.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// A point of the pattern search, and the length of its next moves.
template <Real T>
struct Climber {
  Point<T> x;
  T value;
  T step;
};

/// Uniform samples that overhang the region, so that its boundary gets some; its landmarks; and,
/// for nodes that cluster, the midpoints between near nodes.
template <Real T>
PointSet<T> search_samples(const ConvexRegion<T>& region, const PointSet<T>& nodes) {
  require(nodes.dimension() == region.dimension(), "the nodes have {} coordinates, the region {}",
          nodes.dimension(), region.dimension());
  // More samples find narrower peaks, at an evaluation each. Peaks lie between the nodes, so the
  // samples grow with those, up to a bound on the time.
  constexpr Index kMostNodes = 100'000;
  constexpr int kPerAxis = 250, kPerNode = 5;
  constexpr int kNearNodes = 5;  // A node and the four that surround it in the plane.
  const Index n = std::min<Index>(nodes.size(), kMostNodes);
  const Box<T>& bounds = region.bounding_box();
  const Point<T> overhang = (bounds.upper - bounds.lower) / T(16);
  const PointSet<T> uniform = halton_nodes<T>({bounds.lower - overhang, bounds.upper + overhang},
                                              kPerAxis * region.dimension() + kPerNode * n);
  std::vector<Point<T>> samples = region.landmarks();
  for (Index i = 0; i < uniform.size(); ++i) samples.push_back(region.retract(uniform[i]));
  const auto count = static_cast<int>(std::min<Index>(nodes.size(), kNearNodes));
  const NeighbourTable near = NeighbourSearch(nodes).nearest(nodes.slice(0, n), count);
  for (Index i = 0; i < n; ++i) {
    for (int k = 1; k < count; ++k) {
      samples.push_back(region.retract((nodes[i] + nodes[near(k, i)]) / T(2)));
    }
  }
  return {region.dimension(), samples};
}

template <Real T>
Vector<T> finite_values(const BatchFunction<T>& f, const PointSet<T>& points) {
  Vector<T> values = f(points);
  require(values.size() == points.size(), "the function gave {} values for {} points",
          values.size(), points.size());
  require<NumericalFailure>(isfinite(max_norm(values)),
                            "the function to maximise has an infinite or NaN value");
  return values;
}

/// The highest samples, leaving out those within a step of a higher one.
template <Real T>
std::vector<Climber<T>> highest_samples(const PointSet<T>& samples, const Vector<T>& values,
                                        const T& step, std::size_t count) {
  std::vector<int> order(samples.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int i, int j) { return values[i] > values[j]; });
  std::vector<Climber<T>> climbers;
  for (const int i : order) {
    const auto is_near = [&](const Climber<T>& c) { return max_norm(c.x - samples[i]) < step; };
    if (std::ranges::none_of(climbers, is_near)) climbers.push_back({samples[i], values[i], step});
    if (climbers.size() == count) break;
  }
  return climbers;
}

/// Moves each climber to the best point of its poll, or halves its step if none is better, until
/// the steps fall below `least`. All poll together, so that `f` gets large batches.
template <Real T>
void climb(const BatchFunction<T>& f, const ConvexRegion<T>& region, const T& least,
           std::vector<Climber<T>>& climbers) {
  // The bound only stops a crawl along a narrow ridge.
  for (int round = 0; round < 20 * precision_bits<T>(); ++round) {
    std::vector<Point<T>> points;
    std::vector<std::pair<Climber<T>*, Index>> ends;
    for (Climber<T>& climber : climbers) {
      if (climber.step < least) continue;
      for (Point<T>& x : region.poll(climber.x, climber.step)) points.push_back(std::move(x));
      ends.emplace_back(&climber, std::ssize(points));
    }
    if (points.empty()) return;
    const Vector<T> values = finite_values(f, PointSet<T>(region.dimension(), points));
    Index k = 0;
    for (const auto& [climber, end] : ends) {
      const T before = climber->value;
      for (; k < end; ++k) {
        if (values[k] > climber->value) *climber = {points[k], values[k], climber->step};
      }
      if (climber->value - before <= 16 * epsilon<T>() * abs(before)) climber->step /= 2;
    }
  }
}

/// Keeps the `count` highest climbers, highest first.
template <Real T>
void keep_highest(std::vector<Climber<T>>& climbers, std::size_t count) {
  count = std::min(count, climbers.size());
  for (auto first = climbers.begin(); first != climbers.begin() + count; ++first) {
    std::iter_swap(first, std::ranges::max_element(first, climbers.end(), {}, &Climber<T>::value));
  }
  climbers.resize(count);
}

/// Climbs from the highest of the `samples`.
template <Real T>
Maximum<T> maximise_from(const BatchFunction<T>& f, const ConvexRegion<T>& region,
                         const PointSet<T>& nodes, const PointSet<T>& samples) {
  const Box<T>& bounds = region.bounding_box();
  const T step =
      max_norm(bounds.upper - bounds.lower) / 4 / pow(T(nodes.size()), T(1) / region.dimension());
  // More starts miss the highest peak less often, at a climb each.
  constexpr int kStarters = 48, kSemifinalists = 16, kFinalists = 2;
  auto climbers = highest_samples(samples, finite_values(f, samples), step, kStarters);
  // At a smooth peak the value is short by about the square of the step, so the laggards are known
  // early, and a last step of sqrt(epsilon) is enough.
  climb<T>(f, region, step / 16, climbers);
  keep_highest(climbers, kSemifinalists);
  climb<T>(f, region, step / 4096, climbers);
  keep_highest(climbers, kFinalists);
  climb<T>(f, region, step * sqrt(epsilon<T>()) / 4, climbers);
  keep_highest(climbers, 1);
  return {climbers[0].value, climbers[0].x};
}

}  // namespace detail

template <Real T>
Maximum<T> maximise(const std::type_identity_t<BatchFunction<T>>& f, const ConvexRegion<T>& region,
                    const PointSet<T>& nodes) {
  return detail::maximise_from<T>(f, region, nodes, detail::search_samples(region, nodes));
}

template <Real T>
Maximum<T> maximise_screened(const std::type_identity_t<BatchFunction<T>>& f,
                             const std::type_identity_t<BatchFunction<T>>& likeness,
                             const ConvexRegion<T>& region, const PointSet<T>& nodes) {
  const PointSet<T> samples = detail::search_samples(region, nodes);
  const Vector<T> guesses = detail::finite_values(likeness, samples);
  std::vector<int> order(samples.size());
  std::iota(order.begin(), order.end(), 0);
  constexpr std::size_t kKept = 2000;  // About as many evaluations as the climb takes.
  // The landmarks lead the samples.
  const std::size_t landmarks = std::min(region.landmarks().size(), kKept);
  std::stable_sort(order.begin() + landmarks, order.end(),
                   [&](int i, int j) { return guesses[i] > guesses[j]; });
  order.resize(std::min(order.size(), landmarks + kKept));
  return detail::maximise_from<T>(f, region, nodes, samples.subset(order));
}

RADIALIS_INSTANTIATE_FUNCTION(maximise)
RADIALIS_INSTANTIATE_FUNCTION(maximise_screened)

}  // namespace radialis
