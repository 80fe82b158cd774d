#pragma once

#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/advection_diffusion.hpp"

namespace radialis {

/// Hunt (2005), section 5.5.1: a point source at `(7200, 0)` spreads in the shear flow
/// `a = (1/2 + y/2000, 0)`, with `eps = 10` and `u = 0` on the boundary.
template <Real T>
struct ShearFlow {
  static constexpr int kLength = 24000;
  static constexpr int kWidth = 6800;
  static constexpr int kStart = 2400;
  static constexpr int kEnd = 9600;
  static constexpr int kDiffusivity = 10;

  static Box<T> box() {
    return {point<T>({0, T(-kWidth) / 2}), point<T>({kLength, T(kWidth) / 2})};
  }

  /// The solution in the whole plane, whose height at the start is 1.
  static T exact(const Point<T>& x, const T& t) {
    const auto stretch = [](const T& time) -> T { return 1 + square<T>(time / 2000) / 12; };
    const T along = x[0] - 7200 - t / 2 - x[1] * t / 4000;
    return kStart / t * sqrt(stretch(kStart) / stretch(t)) *
           exp(-(square(along) / stretch(t) + square(x[1])) / (4 * kDiffusivity * t));
  }
  static T initial(const Point<T>& x) { return exact(x, kStart); }
  static T final(const Point<T>& x) { return exact(x, kEnd); }

  static AdvectionDiffusion<T> equation() {
    const auto velocity = [](const Point<T>& x, const T& /*t*/) {
      return point<T>({T(1) / 2 + x[1] / 2000, 0});
    };
    const auto departure = [velocity](const Point<T>& x, const T& t, const T& dt) -> Point<T> {
      return x - dt * velocity(x, t);
    };
    return {.flow = {velocity, departure, true}, .diffusivity = kDiffusivity};
  }

  /// The thesis's closed grid, whose cells are 3.5 times as long as wide.
  static PointSet<T> grid(int side) { return grid_nodes(box(), {side, side}); }

  /// At most `count` jittered nodes, spaced alike in `x` and `y`.
  static PointSet<T> scattered(int count) {
    const auto rows = static_cast<int>(std::lround(sqrt(1.0 * count * kWidth / kLength)));
    return jittered_nodes(box(), {count / rows, rows});
  }
};

}  // namespace radialis
