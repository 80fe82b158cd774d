#include "problems/burgers_differences.hpp"

#include <cmath>

namespace radialis {

BurgersDifferences::BurgersDifferences(int cells, double viscosity,
                                       const std::function<double(double, double)>& initial)
    : cells_(cells), viscosity_(viscosity), u_((cells + 3) * (cells + 3), 0) {
  for (int i = 1; i < cells; ++i) {
    for (int j = 1; j < cells; ++j) u_[index(i, j)] = initial(1.0 * i / cells, 1.0 * j / cells);
  }
}

void BurgersDifferences::rate(std::vector<double>& v, std::vector<double>& result) const {
  // On a side the equation leaves u_nn = 0, so an odd reflection keeps the order.
  for (int k = 0; k <= cells_; ++k) {
    v[index(-1, k)] = -v[index(1, k)];
    v[index(k, -1)] = -v[index(k, 1)];
    v[index(cells_ + 1, k)] = -v[index(cells_ - 1, k)];
    v[index(k, cells_ + 1)] = -v[index(k, cells_ - 1)];
  }
  const double diffusion = viscosity_ * cells_ * cells_ / 12;
  const double advection = cells_ / 24.0;
  for (int i = 1; i < cells_; ++i) {
    const double* __restrict line = &v[index(i, 0)];
    double* __restrict out = &result[index(i, 0)];
    for (int j = 1; j < cells_; ++j) {
      const auto along = [&](int stride) {
        const double a = line[j - 2 * stride];
        const double b = line[j - stride];
        const double c = line[j + stride];
        const double d = line[j + 2 * stride];
        return diffusion * (16 * (b + c) - (a + d) - 30 * line[j]) -
               advection * (8 * (c * c - b * b) - (d * d - a * a));
      };
      out[j] = along(1) + along(cells_ + 3);
    }
  }
}

void BurgersDifferences::advance_to(double t) {
  // The spectral radii of the two terms; the rule is stable on a half disc of radius 2.6.
  const double radius = std::hypot(32 * viscosity_ * cells_ * cells_ / 3, 2.75 * cells_);
  const auto steps = static_cast<long>(std::ceil((t - t_) * radius / 2.5));
  const double dt = (t - t_) / static_cast<double>(steps);
  std::vector<double> slope(u_.size(), 0);
  std::vector<double> stage = u_;
  std::vector<double> next = u_;
  const auto take_stage = [&](double weight, double reach) {
    rate(stage, slope);
    for (std::size_t k = 0; k < u_.size(); ++k) {
      next[k] += weight * dt * slope[k];
      stage[k] = u_[k] + reach * dt * slope[k];
    }
  };
  for (long n = 0; n < steps; ++n) {
    take_stage(1.0 / 6, 0.5);
    take_stage(1.0 / 3, 0.5);
    take_stage(1.0 / 3, 1);
    take_stage(1.0 / 6, 0);
    u_ = stage = next;
  }
  t_ = t;
}

}  // namespace radialis
