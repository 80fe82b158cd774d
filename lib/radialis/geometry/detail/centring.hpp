#pragma once

#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Rounds points to `double`, relative to some nodes if those lie far from the origin: at
/// `1e20 + i` they would all round to one. Other nodes are not shifted, so their ties stay.
class Centring {
 public:
  template <Real T>
  explicit Centring(const Matrix<T>& nodes) {
    if constexpr (!std::floating_point<T> || std::same_as<T, long double>) {
      // At this many extents from the origin, rounding takes six of the sixteen digits.
      constexpr int kFar = 1 << 20;
      for (Index axis = 0; axis < nodes.rows() && nodes.cols() > 0; ++axis) {
        T rest = nodes.row(axis).minCoeff();
        const T extent = nodes.row(axis).maxCoeff() - rest;
        while (extent > 0 && abs(rest) > kFar * extent && std::isnormal(to_double(rest))) {
          shifts_.push_back({axis, to_double(rest)});
          rest -= shifts_.back().amount;
        }
      }
    }
  }

  [[nodiscard]] bool shifts() const { return !shifts_.empty(); }

  template <Real T>
  [[nodiscard]] Matrix<double> rounded(const Matrix<T>& points) const {
    if (!shifts()) return points.template cast<double>();
    Matrix<T> x = points;
    for (const auto& [axis, amount] : shifts_) {
      for (Index i = 0; i < x.cols() && axis < x.rows(); ++i) x(axis, i) -= amount;
    }
    return x.template cast<double>();
  }

 private:
  /// Those of an axis add up to a number of any precision.
  struct Shift {
    Index axis;
    double amount;
  };

  std::vector<Shift> shifts_;
};

}  // namespace radialis::detail
