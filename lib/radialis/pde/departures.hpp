#pragma once

#include <optional>
#include <vector>

#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis {

/// Whether a point belongs to a set.
template <Real T>
using PointPredicate = std::function<bool(const Point<T>&)>;

/// Called after each step, counted from 1, with the new time and nodal values.
template <Real T>
using StepObserver = std::function<void(int step, const T& t, const Vector<T>& u)>;

namespace detail {

/// Membership of the nodes' bounding box, widened by `sign` times the rounding of a coordinate: a
/// point that moves along a face is then in the box for +1, and out of it for -1.
template <Real T>
PointPredicate<T> in_bounding_box(const PointSet<T>& nodes, int sign);

/// The departure points of one step, split into those in the domain, where a scheme interpolates,
/// and those outside, where the inflow data apply.
template <Real T>
class SplitDepartures {
 public:
  SplitDepartures(PointSet<T> points, const PointPredicate<T>& inside);

  /// The nodes that depart from inside the domain.
  [[nodiscard]] const std::vector<int>& inner() const { return inner_; }
  [[nodiscard]] PointSet<T> inner_points() const { return points_.subset(inner_); }

  /// A value per node: the next of `inner_values`, or else `inflow` (by default 0) at the departure
  /// point and the time `t`, which `check` then allows for.
  [[nodiscard]] Vector<T> merge(const Vector<T>& inner_values, const ScalarField<T>& inflow,
                                const T& t, BlowUpCheck<T>& check) const;

 private:
  PointSet<T> points_;
  std::vector<int> inner_;
  std::vector<int> outer_;
};

}  // namespace detail
}  // namespace radialis
