#pragma once

#include "a-priori/report.hpp"
#include "harness/score.hpp"
#include "problems/rotating_cone.hpp"

namespace radialis {

/// The limit of `|A^n|^(1/n)` (Gelfand's formula), taken at `n = 2^32` by repeated squaring. Unlike
/// the power method, this needs no dominant eigenvalue.
template <Real T>
T spectral_radius_by_squaring(Matrix<T> a) {
  T logarithm = 0;
  for (int k = 0; k <= 32; ++k) {
    if (k > 0) a = product(a, a);
    const T norm = max_norm(a);
    if (norm == 0) return 0;
    logarithm += ldexp(log(norm), -k);
    // Dropping negligible entries keeps the products clear of slow subnormal numbers.
    const T negligible = norm * integer_power(epsilon<T>(), 4);
    for (T& entry : a.reshaped()) entry = abs(entry) < negligible ? T(0) : T(entry / norm);
  }
  return exp(logarithm);
}

/// The spectral radius of a shift by `(0.3, 0.2) h` on the periodic 20 by 20 grid. The step is
/// circulant, so its eigenvalues are `sum_j w_j exp(i theta . x_j)` over the grid's frequencies.
template <Real T>
T periodic_step_radius(int power, int neighbours) {
  constexpr int kSide = 20;
  const auto nodes = grid_nodes(Box<T>::cube(2, -9, 9), {19, 19});
  const StencilMatrix<T> weights =
      Stencils<T>(nodes, {.kernel = polyharmonic<T>(power), .neighbours = neighbours})
          .weights(PointSet<T>::single(point<T>({T(3) / 10, T(1) / 5})));
  const auto row = weights.row(0);
  T largest = 0;
  for (int mode = 0; mode < kSide * kSide; ++mode) {
    const int p = mode / kSide;
    const int q = mode % kSide;
    T real = 0;
    T imaginary = 0;
    for (std::size_t j = 0; j < row.nodes.size(); ++j) {
      const T phase =
          2 * pi<T>() * (p * nodes[row.nodes[j]][0] + q * nodes[row.nodes[j]][1]) / kSide;
      real += row.weights[j] * cos(phase);
      imaginary += row.weights[j] * sin(phase);
    }
    largest = larger(largest, square(real) + square(imaginary));
  }
  return sqrt(largest);
}

/// Measures the spectral radius of a step against the stencil size, and runs the worst step.
template <Real T>
void study_stability(bool quick, Report& report) {
  const int side = quick ? 10 : 20;
  const std::vector<int> sizes =
      quick ? std::vector{10, 20} : std::vector{10, 12, 15, 20, 25, 30, 40, 60, 80};
  const RotatingCone<T> cone;
  const auto scheme = [&](int power, int neighbours) {
    return SemiLagrangian<T>(thesis_grid<T>(side), cone.equation,
                             {.kernel = polyharmonic<T>(power), .neighbours = neighbours});
  };
  std::vector<StepRadius> radii;
  UnstableRun run{};
  T worst_dt = 0;
  for (const int power : {2, 4}) {
    for (const int size : sizes) {
      radii.push_back(
          {"periodic shift", power, size, to_double(periodic_step_radius<T>(power, size))});
    }
  }
  for (const int steps_per_unit : {100, 1000}) {
    const T dt = T(1) / steps_per_unit;
    const std::string setting =
        fmt::format("rotation, {} nodes, dt = {}", side * side, 1.0 / steps_per_unit);
    for (const int power : {2, 4}) {
      for (const int size : sizes) {
        const T radius = spectral_radius_by_squaring(scheme(power, size).step_matrix(dt, dt));
        radii.push_back({setting, power, size, to_double(radius)});
        if (radii.back().radius <= run.step.radius) continue;
        run.step = radii.back();
        worst_dt = dt;
      }
    }
  }
  run.initial_height = to_double(max_norm(sample(cone.initial, thesis_grid<T>(side))));
  const StepObserver<T> record = [&](int /*step*/, const T& /*t*/, const Vector<T>& u) {
    run.heights.push_back(to_double(max_norm(u)));
  };
  // The overshoot on the way to the limit is expected here.
  HeldWarnings expected;
  try {
    static_cast<void>(scheme(run.step.power, run.step.neighbours)
                          .solve(cone.initial, worst_dt, 100'000 * worst_dt, 0, record));
  } catch (const BlowUp& error) {
    run.stopped_at = error.step();
    run.message = error.what();
  }
  expected.discard();

  report_stability(radii, run, report);
}

}  // namespace radialis
