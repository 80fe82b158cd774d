#pragma once

#include <memory>
#include <span>

#include "radialis/geometry/detail/centring.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

/// How points lie relative to each other. Local methods learn it from here alone: which nodes are
/// near a target, and where they lie in its tangent frame, in which operators are then read.
/// All members are called from several threads at once.
template <Real T>
class Metric {
 public:
  /// Component `axis` of offset `k` belongs at `first[k * node_stride + axis * axis_stride]`.
  struct Offsets {
    T* first;
    Index node_stride;
    Index axis_stride;
  };

  virtual ~Metric() = default;

  /// The offsets of the `stencil`'s nodes from the point at `origin`, in the tangent frame there.
  virtual void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
                       Offsets out) const = 0;

  /// Images of the points whose Euclidean distances rank neighbours as the metric does.
  [[nodiscard]] virtual PointSet<double> embedded(const PointSet<T>& points) const = 0;

  /// How many components an offset has, between points of so many `coordinates`.
  [[nodiscard]] virtual int tangent_dimension(int coordinates) const { return coordinates; }

  /// The axes of the tangent frame at `origin`, a column each.
  [[nodiscard]] virtual Matrix<T> frame(const Point<T>& origin) const {
    return Matrix<T>::Identity(origin.size(), origin.size());
  }

  /// Where `origin` lies in its own `chart`.
  [[nodiscard]] Point<T> chart_origin(const Point<T>& origin) const {
    const int dimension = tangent_dimension(static_cast<int>(origin.size()));
    return dimension == origin.size() ? origin : Point<T>(Point<T>::Zero(dimension));
  }

  /// That plus the offset of each node of the `stencil`: coordinates in which Euclidean formulas
  /// hold.
  [[nodiscard]] virtual PointSet<T> chart(const PointSet<T>& nodes, std::span<const int> stencil,
                                          const Point<T>& origin) const {
    const Point<T> centre = chart_origin(origin);
    Matrix<T> x(centre.size(), std::ssize(stencil));
    offsets(nodes, stencil, origin.data(), {x.data(), x.rows(), 1});
    for (Index k = 0; k < x.cols(); ++k) x.col(k) += centre;
    return PointSet<T>(std::move(x));
  }
};

/// The plain offset `x - y`.
template <Real T>
class EuclideanMetric final : public Metric<T> {
 public:
  explicit EuclideanMetric(const PointSet<T>& nodes) : centring_(nodes.coordinates()) {}

  void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
               typename Metric<T>::Offsets out) const override {
    const Index dimension = nodes.dimension();
    for (Index axis = 0; axis < dimension; ++axis) {
      const T* x = nodes.coordinates().data() + axis;
      Index place = axis * out.axis_stride;
      // In a register where it fits, and in place where a copy would allocate.
      const std::conditional_t<std::floating_point<T>, T, const T&> from = origin[axis];
      for (const int node : stencil) {
        out.first[place] = x[node * dimension];
        out.first[place] -= from;
        place += out.node_stride;
      }
    }
  }

  [[nodiscard]] PointSet<double> embedded(const PointSet<T>& points) const override {
    if constexpr (std::same_as<T, double>) {
      return points;
    } else {
      Matrix<double> x = centring_.rounded(points.coordinates());
      require(x.allFinite(),
              "neighbours are chosen in double, which these points overflow: use smaller "
              "coordinates");
      return PointSet<double>(std::move(x));
    }
  }

  /// The nodes themselves, which spares two roundings.
  [[nodiscard]] PointSet<T> chart(const PointSet<T>& nodes, std::span<const int> stencil,
                                  const Point<T>& /*origin*/) const override {
    return nodes.subset(stencil);
  }

 private:
  Centring centring_;
};

/// The offset to the nearest image, where some axes wrap. An axis that does not has the period 0.
template <Real T>
class PeriodicMetric final : public Metric<T> {
 public:
  PeriodicMetric(const PointSet<T>& nodes, Point<T> periods)
      : plain_(nodes), periods_(std::move(periods)) {}

  void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
               typename Metric<T>::Offsets out) const override {
    plain_.offsets(nodes, stencil, origin, out);
    for (Index axis = 0; axis < periods_.size(); ++axis) {
      for (Index k = 0; k < std::ssize(stencil) && periods_[axis] > 0; ++k) {
        T& offset = out.first[k * out.node_stride + axis * out.axis_stride];
        offset -= periods_[axis] * round(offset / periods_[axis]);
      }
    }
  }

  /// Each periodic axis is bent into a circle, whose chords are nearly as long as its short arcs.
  [[nodiscard]] PointSet<double> embedded(const PointSet<T>& points) const override {
    const Index d = periods_.size();
    require(points.dimension() == d, "the points have {} coordinates, the nodes {}",
            points.dimension(), d);
    Matrix<double> x(d + (periods_.array() > T(0)).count(), points.size());
    x.topRows(d) = plain_.embedded(points).coordinates();
    for (Index axis = 0, extra = d; axis < d; ++axis) {
      if (periods_[axis] == 0) continue;
      const double radius = to_double(periods_[axis]) / (2 * pi<double>());
      for (Index i = 0; i < x.cols(); ++i) {
        const double angle = x(axis, i) / radius;
        x(axis, i) = radius * std::cos(angle);
        x(extra, i) = radius * std::sin(angle);
      }
      ++extra;
    }
    return PointSet<double>(std::move(x));
  }

 private:
  EuclideanMetric<T> plain_;
  Point<T> periods_;
};

template <Real T>
using SharedMetric = std::shared_ptr<const Metric<T>>;

/// That of a `metric` which may be null.
template <Real T>
int tangent_dimension(const SharedMetric<T>& metric, int coordinates) {
  return metric ? metric->tangent_dimension(coordinates) : coordinates;
}

/// The `metric`, or if that is null the plain one for these `nodes`.
template <Real T>
SharedMetric<T> or_euclidean(SharedMetric<T> metric, const PointSet<T>& nodes) {
  return metric ? metric : std::make_shared<const EuclideanMetric<T>>(nodes);
}

}  // namespace radialis::detail
