#include "radialis/certify/steady_step.hpp"

#include <numeric>

#include "radialis/certify/detail/fixed_point_step.hpp"

namespace radialis::certify {

void SteadyStep::check() const {
  for (const Row& row : rows) {
    require(row.columns.size() == row.weights.size(), "a row has {} columns but {} weights",
            row.columns.size(), row.weights.size());
    for (const int j : row.columns) {
      require(j >= 0 && j < std::ssize(rows), "a step of {} unknowns has no column {}", rows.size(),
              j);
    }
  }
}

SteadyStep SteadyStep::of_matrix(const BallMatrix& s) {
  require(s.rows() == s.columns(), "a step's matrix is square, not {} by {}", s.rows(),
          s.columns());
  std::vector<int> all(s.rows());
  std::iota(all.begin(), all.end(), 0);
  SteadyStep step;
  step.rows.reserve(all.size());
  for (const int i : all) step.rows.push_back({all, {&s(i, 0), &s(i, 0) + s.columns()}});
  return step;
}

BallMatrix SteadyStep::matrix() const {
  check();
  BallMatrix s(std::ssize(rows), std::ssize(rows));
  for (int i = 0; i < s.rows(); ++i) {
    for (std::size_t k = 0; k < rows[i].columns.size(); ++k) {
      s(i, rows[i].columns[k]) += rows[i].weights[k];
    }
  }
  return s;
}

std::vector<Ball> advance(const SteadyStep& step, std::vector<Ball> u, int steps,
                          const ProgressObserver& progress, const std::optional<Rational>& norm) {
  step.check();
  require(u.size() == step.rows.size(), "the step has {} unknowns, but there are {} values",
          step.rows.size(), u.size());
  require(steps >= 0, "the number of steps cannot be {}", steps);
  const auto finite = [](const std::vector<Ball>& x) {
    return std::ranges::all_of(x, &Ball::finite);
  };
  require(finite(u) && std::ranges::all_of(step.rows,
                                           [&](const SteadyStep::Row& row) {
                                             return finite(row.weights) && row.source.finite();
                                           }),
          "the values, the weights and the sources must be finite");
  detail::FixedPointStep run(step, std::move(u), norm);
  for (int done = 1; done <= steps; ++done) {
    run.take();
    if (progress) progress(static_cast<double>(done) / steps);
  }
  return run.values();
}

}  // namespace radialis::certify
