#include "radialis/certify/norm_bound.hpp"

#include "radialis/certify/detail/float_matrix.hpp"
#include "radialis/certify/detail/rounded_step.hpp"
#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::certify {
namespace {

using detail::FloatBall;
using detail::RoundedStep;

/// Each row gives up small weights that sum to this part of its largest, which halves the band.
constexpr double kNegligible = 1.0 / 256;
/// Of a factorisation, and about a minute.
constexpr double kMostOperations = 2e12;

/// The sums of moduli over the rows and the columns of a matrix.
class Sums {
 public:
  explicit Sums(Index n) : rows_(Vector<double>::Zero(n)), columns_(rows_) {}

  void add(Index i, Index j, double modulus) {
    rows_[i] += modulus;
    columns_[j] += modulus;
    ++terms_;
  }

  [[nodiscard]] double terms() const { return terms_; }
  /// A bound on the square of the 2-norm of those moduli, by Schur's test.
  [[nodiscard]] double squared_norm() const {
    return FloatBall::above(detail::largest_of(rows_) * detail::largest_of(columns_),
                            2 * terms_ + 1);
  }

 private:
  Vector<double> rows_, columns_;
  double terms_ = 0;
};

/// `S` as the sum of a matrix of `double`s and a small rest.
struct SplitStep {
  explicit SplitStep(const SteadyStep& step) : sums(std::ssize(step.rows)), rest(sums) {
    for (Index i = 0; i < std::ssize(step.rows); ++i) {
      const SteadyStep::Row& row = step.rows[i];
      std::vector<RoundedStep::Entry>& entries = kept.rows.emplace_back();
      for (std::size_t k = 0; k < row.columns.size(); ++k) {
        const FloatBall weight(row.weights[k]);
        rest.add(i, row.columns[k], weight.finite() ? weight.rad : INFINITY);
        if (weight.finite()) entries.push_back({row.columns[k], weight.mid});
      }
      std::ranges::stable_sort(entries, std::greater(), [](auto e) { return std::abs(e.weight); });
      double allowance = entries.empty() ? 0 : kNegligible * std::abs(entries[0].weight);
      while (!entries.empty() && (allowance -= std::abs(entries.back().weight)) >= 0) {
        rest.add(i, entries.back().column, std::abs(entries.back().weight));
        entries.pop_back();
      }
      std::ranges::stable_sort(entries, {}, &RoundedStep::Entry::column);
      for (const auto& [j, weight] : entries) sums.add(i, j, std::abs(weight));
      if (!entries.empty()) band = std::max(band, entries.back().column - entries[0].column);
    }
  }

  /// The lower band of `square I - S^T S` for the kept part, a diagonal in each row.
  [[nodiscard]] Matrix<double> shifted_normal_matrix(double square) const {
    Matrix<double> a = Matrix<double>::Zero(band + 1, std::ssize(kept.rows));
    for (const std::vector<RoundedStep::Entry>& row : kept.rows) {
      for (const auto& [j, right] : row) {
        for (const auto& [i, left] : row) {
          if (i >= j) a(i - j, j) -= left * right;
        }
      }
    }
    a.row(0).array() += square;
    return a;
  }

  RoundedStep kept;
  Sums sums;
  Sums rest;
  int band = 0;
};

}  // namespace

std::optional<Rational> bound_norm(const SteadyStep& step) {
  step.check();
  if (step.rows.empty()) return 0;
  const SplitStep split(step);
  const auto n = static_cast<double>(step.rows.size());
  const double width = split.band + 1;
  const double size = split.sums.squared_norm();
  const Ball rest = sqrt(FloatBall(split.rest.squared_norm(), 0).ball());
  if (!(size < 1 / FloatBall::kTiny) || !rest.finite() || n * width * width > kMostOperations ||
      4 * sizeof(double) * n * width > memory_limit()) {
    return std::nullopt;
  }
  const double guess = std::max(split.kept.guess_norm(), 0x1p-100);
  for (const double margin : {1.01, 1.05, 1.25}) {
    const double square = guess * margin * guess * margin;
    Matrix<double> a = split.shifted_normal_matrix(square);
    if (!radialis::detail::lapack::factor_banded_cholesky(a) || !a.allFinite()) continue;
    // The roundings of the factorisation, with the trace at most `n square`, and those of the
    // matrix. Both are taken four times over, which also covers underflow.
    const double slack =
        4 * FloatBall::kUnit * ((n + 2) * n * square + (split.sums.terms() + 2) * (size + square));
    return (sqrt(FloatBall(square, slack).ball()) + rest).upper();
  }
  return (sqrt(FloatBall(size, 0).ball()) + rest).upper();
}

}  // namespace radialis::certify
