#include "radialis/certify/detail/rounded_step.hpp"

#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::certify::detail {
namespace {

constexpr int kTrials = 64;  // By then a rate of growth has settled.

}  // namespace

double RoundedStep::guess_norm() const {
  Random random(1);
  Vector<double> v(rows.size());
  for (double& entry : v) entry = random.uniform<double>() - 0.5;
  double square = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    v.normalize();
    Vector<double> next = Vector<double>::Zero(v.size());
    for (const std::vector<Entry>& row : rows) {
      double sum = 0;
      for (const auto& [j, weight] : row) sum += weight * v[j];
      for (const auto& [j, weight] : row) next[j] += weight * sum;
    }
    square = next.norm();
    v = std::move(next);
  }
  return std::sqrt(square);
}

double RoundedStep::guess_growth(int steps) const {
  const int trials = std::min(steps, kTrials);
  Vector<double> radii = Vector<double>::Ones(std::ssize(rows));
  std::vector<double> bits{0};
  for (int trial = 0; trial < trials; ++trial) {
    // Each step adds a rounding error of the first size.
    Vector<double> next = Vector<double>::Constant(radii.size(), std::exp2(-bits.back()));
    for (Index i = 0; i < next.size(); ++i) {
      for (const auto& [j, weight] : rows[i]) next[i] += std::abs(weight) * radii[j];
    }
    bits.push_back(bits.back() + std::log2(next.maxCoeff()));
    radii = next / next.maxCoeff();
  }
  if (trials == steps) return bits.back();
  return bits.back() + (steps - trials) * (bits.back() - bits[trials / 2]) * 2 / trials;
}

}  // namespace radialis::certify::detail
