#pragma once

#include "radialis/geometry/domain.hpp"
#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// About how far apart the `nodes` lie near each of the `points`.
template <Real T>
Vector<T> local_spacings(const DomainNodes<T>& nodes, const PointSet<T>& points);

/// The widest spacing that meets some demands, and is graded gently enough for stencils:
/// `h(x) = min(coarsest, min_j (h_j + slope |x - x_j|))`, with each `h_j` rounded to a ladder.
template <Real T>
class Grading {
 public:
  /// Point `j` asks for `spacings[j]`. It refers to the `domain`.
  Grading(const Domain<T>& domain, const PointSet<T>& points, const Vector<T>& spacings,
          const T& coarsest);

  T operator()(const Point<T>& x) const;

  /// About how many nodes `fill` makes, summed over the cells of the present `nodes`.
  [[nodiscard]] T count_on(const DomainNodes<T>& nodes) const;

  /// Where nodes cannot be graded, all have the least spacing.
  [[nodiscard]] DomainNodes<T> fill(std::uint64_t seed) const;

 private:
  /// The points that ask for one spacing.
  struct Rung {
    double spacing;
    PointSet<double> points;
    Box<double> box;
    NeighbourSearch search;
  };

  const Domain<T>& domain_;
  SharedMetric<T> metric_;
  double coarsest_;
  /// From coarse to fine.
  std::vector<Rung> rungs_;
};

}  // namespace radialis::detail
