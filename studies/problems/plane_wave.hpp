#pragma once

#include "radialis/pde/advection_diffusion.hpp"

namespace radialis {

/// The wave `u = exp(-decay t) sin(k . (x - a t) + 1)` in any dimension, with `k_i = 2 / i` and the
/// constant velocity `a_i = 1/2`, for `i` from 1.
template <Real T>
class PlaneWave {
 public:
  /// Unless it `decays`, a forcing makes up for the diffusion, and `u` is constant along
  /// characteristics.
  explicit PlaneWave(int dimension, const T& diffusivity = 0, bool decays = true)
      : k_(dimension), a_(dimension), diffusivity_(diffusivity) {
    for (int i = 0; i < dimension; ++i) {
      k_[i] = T(2) / (i + 1);
      a_[i] = T(1) / 2;
    }
    decay_ = decays ? T(diffusivity * k_.squaredNorm()) : T(0);
  }

  T operator()(const Point<T>& x, const T& t) const {
    T phase = 1;
    for (Index i = 0; i < x.size(); ++i) phase += k_[i] * (x[i] - a_[i] * t);
    return exp(-decay_ * t) * sin(phase);
  }

  [[nodiscard]] AdvectionDiffusion<T> equation() const {
    const auto departure = [a = a_](const Point<T>& x, const T& /*t*/, const T& dt) -> Point<T> {
      return x - dt * a;
    };
    AdvectionDiffusion<T> result{.flow = {.departure = departure, .steady = true},
                                 .diffusivity = diffusivity_,
                                 .boundary = *this};
    if (const T gain = diffusivity_ * k_.squaredNorm() - decay_; gain != 0) {
      result.forcing = [gain, u = *this](const Point<T>& x, const T& t) -> T {
        return gain * u(x, t);
      };
    }
    return result;
  }

 private:
  Point<T> k_;
  Point<T> a_;
  T diffusivity_;
  T decay_;
};

}  // namespace radialis
