#pragma once

#include <functional>
#include <vector>

namespace radialis {

/// Burgers' equation `u_t + (u^2 / 2)_x + (u^2 / 2)_y = eps Laplacian u` on the unit square, with
/// `u = 0` on its sides, by central differences of order 4 in conservation form and the classical
/// Runge-Kutta rule. As a reference for the meshfree schemes, it shares no code with them.
class BurgersDifferences {
 public:
  /// On a grid of `cells` by `cells` cells, at `t = 0`, where `|u|` must be at most 1.
  BurgersDifferences(int cells, double viscosity,
                     const std::function<double(double x, double y)>& initial);

  void advance_to(double t);

  /// The value at `(i, j) / cells`.
  [[nodiscard]] double operator()(int i, int j) const { return u_[index(i, j)]; }

 private:
  /// There is one line of ghost points beyond each side.
  [[nodiscard]] int index(int i, int j) const { return (i + 1) * (cells_ + 3) + j + 1; }
  /// Fills the ghost points of `v`, and writes `v_t` to the inner points of `result`.
  void rate(std::vector<double>& v, std::vector<double>& result) const;

  int cells_;
  double viscosity_;
  double t_ = 0;
  std::vector<double> u_;
};

}  // namespace radialis
