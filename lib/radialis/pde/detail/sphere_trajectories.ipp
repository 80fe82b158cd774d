#include <array>

#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/sphere_trajectories.hpp"
#include "radialis/pde/detail/velocities.hpp"

namespace radialis::detail {

template <Real T>
T column_dot(const Matrix<T>& a, const Matrix<T>& b, Index i) {
  return a(0, i) * b(0, i) + a(1, i) * b(1, i) + a(2, i) * b(2, i);
}

template <Real T>
Matrix<T> tangential_velocities(const Flow<T>& flow, const PointSet<T>& points, const T& t,
                                const T& dt) {
  const Matrix<T>& x = points.coordinates();
  Matrix<T> a = velocities(flow, points, t, dt);
  for (Index i = 0; i < a.cols(); ++i) {
    const T normal = column_dot(a, x, i);
    for (int axis = 0; axis < 3; ++axis) a(axis, i) -= normal * x(axis, i);
  }
  return a;
}

/// `x + shift`, brought back onto the sphere.
template <Real T>
PointSet<T> shifted_on_sphere(const Matrix<T>& x, const Matrix<T>& shift) {
  Matrix<T> y = x + shift;
  for (Index i = 0; i < y.cols(); ++i) {
    const T shrink = 1 / sqrt(column_dot(y, y, i));
    for (int axis = 0; axis < 3; ++axis) y(axis, i) *= shrink;
  }
  return PointSet<T>(std::move(y));
}

template <Real T>
class SphereTracer {
 public:
  SphereTracer(const Flow<T>& flow, T dt, T tolerance, T least_way)
      : flow_(flow),
        dt_(std::move(dt)),
        tolerance_(std::move(tolerance)),
        least_way_(std::move(least_way)) {}

  /// From `t` back by `span`. Those that the rule cannot follow take two halves of it, for so many
  /// more `halvings`.
  [[nodiscard]] Matrix<T> back(const Matrix<T>& x, const T& t, const T& span, int halvings) const {
    const Matrix<T> slopes = tangential_velocities(flow_, PointSet<T>(x), t, dt_);
    std::vector<int> slow;
    std::vector<int> fast;
    for (int i = 0; i < x.cols(); ++i) {
      const T radians = span * sqrt(column_dot(slopes, slopes, i));
      require(radians < kLongestWay, "the step {} is too long for the flow: take a shorter one",
              to_double(dt_));
      (radians <= 1 ? slow : fast).push_back(i);
    }
    Matrix<T> y = x;
    const std::vector<int> rough = extrapolate(y, slopes, std::move(slow), t, span);
    const auto in_halves = [&](const std::vector<int>& chosen, int left) {
      if (chosen.empty()) return;
      const T half = span / 2;
      y(Eigen::all, chosen) =
          back(back(x(Eigen::all, chosen), t, half, left), t - half, half, left);
    };
    in_halves(fast, halvings);
    if (halvings > 0) in_halves(rough, halvings - 1);
    return y;
  }

 private:
  /// Fewer could miss a flow that oscillates in time. More would not repay their evaluations.
  static constexpr int kLeastColumns = 3;
  static constexpr int kMostColumns = 7;
  static constexpr int kLongestWay = 1 << 16;

  /// The shifts after `n` substeps, whose error is a series in even powers of their length.
  [[nodiscard]] Matrix<T> midpoint_shifts(const Matrix<T>& x, const Matrix<T>& slopes, const T& t,
                                          const T& span, int n) const {
    const T h = span / n;
    Matrix<T> older = Matrix<T>::Zero(3, x.cols());
    Matrix<T> shift = T(-h) * slopes;
    const auto velocity = [&](int m) {
      return tangential_velocities<T>(flow_, shifted_on_sphere(x, shift), t - m * h, dt_);
    };
    for (int m = 1; m < n; ++m) {
      older -= T(2 * h) * velocity(m);
      older.swap(shift);
    }
    return (older + shift - h * velocity(n)) / T(2);
  }

  /// Moves the `open` columns of `y`. Returns those that did not converge, which get the finest
  /// midpoint rule.
  std::vector<int> extrapolate(Matrix<T>& y, const Matrix<T>& slopes, std::vector<int> open,
                               const T& t, const T& span) const {
    std::vector<Matrix<T>> row;  // The last of the Aitken-Neville table.
    const auto move = [&](const std::vector<int>& chosen, const Matrix<T>& shifts) {
      y(Eigen::all, chosen) = shifted_on_sphere<T>(y(Eigen::all, chosen), shifts).coordinates();
    };
    for (int k = 1; k <= kMostColumns && !open.empty(); ++k) {
      Matrix<T> shifts =
          midpoint_shifts(y(Eigen::all, open), slopes(Eigen::all, open), t, span, 2 * k);
      for (int j = 1; j < k; ++j) {
        row[j - 1].swap(shifts);
        shifts = row[j - 1] + (row[j - 1] - shifts) / T(square(T(k) / (k - j)) - 1);
      }
      row.push_back(std::move(shifts));
      if (k < kLeastColumns) continue;
      const Matrix<T> errors = row[k - 1] - row[k - 2];
      std::array<std::vector<int>, 2> places;  // In `open`: those left, and those done.
      std::array<std::vector<int>, 2> columns;
      for (int i = 0; i < errors.cols(); ++i) {
        const T way = sqrt(column_dot(row.back(), row.back(), i)) + least_way_ * span / dt_;
        const bool done =
            column_dot(errors, errors, i) <= square<T>(tolerance_ * way + epsilon<T>());
        places.at(done ? 1 : 0).push_back(i);
        columns.at(done ? 1 : 0).push_back(open[i]);
      }
      move(columns[1], row.back()(Eigen::all, places[1]));
      for (Matrix<T>& entry : row) entry = Matrix<T>(entry(Eigen::all, places[0]));
      open = std::move(columns[0]);
    }
    if (!open.empty()) move(open, row.front());
    return open;
  }

  const Flow<T>& flow_;
  T dt_;
  T tolerance_;
  T least_way_;
};

template <Real T>
Matrix<T> sphere_departures(const Flow<T>& flow, const PointSet<T>& points, const T& t, const T& dt,
                            const T& tolerance, const T& least_way) {
  Matrix<T> y(3, points.size());
  if (flow.departure) {
    for (Index i = 0; i < y.cols(); ++i) {
      const Point<T> x = points[i];
      const Point<T> start = checked_flow<T>(flow.departure(x, t, dt), x, t);
      require(is_nearly_unit<T>(start.squaredNorm()),
              "the flow's `departure` leaves the unit sphere, for a point of length {:.6g}",
              to_double<T>(sqrt(start.squaredNorm())));
      y.col(i) = unit_vector(start);
    }
    return y;
  }
  // A jump in the velocity never converges, and costs twice as much with each halving.
  constexpr int kMostHalvings = 8;
  constexpr Index kCachedParticles = 1 << 13;
  const SphereTracer<T> tracer(flow, dt, tolerance, least_way);
  for_each_block(points.size(), kCachedParticles, [&](Index begin, Index end) {
    y.middleCols(begin, end - begin) =
        tracer.back(points.coordinates().middleCols(begin, end - begin), t, dt, kMostHalvings);
  });
  return y;
}

RADIALIS_INSTANTIATE_FUNCTION(tangential_velocities)
RADIALIS_INSTANTIATE_FUNCTION(sphere_departures)

}  // namespace radialis::detail
