#pragma once

#include <memory>
#include <span>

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

  /// `origin` plus the offset of each node of the `stencil`: coordinates in which Euclidean
  /// formulas hold.
  [[nodiscard]] virtual PointSet<T> chart(const PointSet<T>& nodes, std::span<const int> stencil,
                                          const Point<T>& origin) const {
    Matrix<T> x(nodes.dimension(), std::ssize(stencil));
    offsets(nodes, stencil, origin.data(), {x.data(), x.rows(), 1});
    for (Index k = 0; k < x.cols(); ++k) x.col(k) += origin;
    return PointSet<T>(std::move(x));
  }
};

/// The plain offset `x - y`.
template <Real T>
class EuclideanMetric final : public Metric<T> {
 public:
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
      Matrix<double> x = points.coordinates().template cast<double>();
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
};

template <Real T>
using SharedMetric = std::shared_ptr<const Metric<T>>;

}  // namespace radialis::detail
