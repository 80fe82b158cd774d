// The iterations of a `FastSystem`, and their check.

#include "radialis/approximation/detail/fast_system.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/numeric/detail/conjugate_gradients.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

namespace radialis::detail {

/// The solve for one column of values of about 1. It goes in rounds: each iterates on the residual
/// that the last has left, with more accurate sums if that is what it lacked.
class FastSystem::ColumnSolve {
 public:
  ColumnSolve(FastSystem& system, const Vector<double>& values)
      : system_(system),
        frame_(system.basis_->frame),
        data_(values.cwiseQuotient(frame_.divisors)),
        range_(system.range_of(data_)),
        goal_(std::max(system.tolerance_ * range_, 4 * epsilon<double>() * max_norm(data_))),
        // An offset or a trend would drown the rest in its rounding.
        trend_(system.take_polynomial(data_)),
        coefficients_(Vector<double>::Zero(values.size())),
        polynomial_(Vector<double>::Zero(trend_.size())),
        residual_(data_),
        reached_(max_norm(residual_)) {
    if (reached_ <= goal_) return;
    sum_tolerance_ = needed_tolerance(system.precondition(residual_));
    if (frame_.functionals.dimension() == 3) start_with_rough_sums();
    if (reached_ <= goal_) return;
    constexpr int kMostRounds = 6, kPatience = 40;
    for (int round = 0; round < kMostRounds; ++round) {
      const bool converged = iterate(sum_tolerance_, goal_ / 2, kPatience);
      const double before = std::exchange(reached_, check());
      if (reached_ <= goal_) return;
      best_ = std::min({best_, before, reached_});
      if (sum_tolerance_ > kLeastSumTolerance && (!converged || sum_error_ > goal_ / 8)) {
        sum_tolerance_ = std::max(kLeastSumTolerance,
                                  std::min(sum_tolerance_ / 100, needed_tolerance(coefficients_)));
        check();
      } else if (!converged || !(reached_ < before / 2)) {
        break;
      }
    }
    throw SingularMatrix(failure());
  }

  void store(Index column, FastInterpolant& result) const {
    result.kernel_coefficients.col(column) = coefficients_;
    result.polynomial_coefficients.col(column) = trend_ + polynomial_;
    result.sum_tolerances[column] = sum_tolerance_;
    result.report.iterations = std::max(result.report.iterations, iterations_);
    if (reached_ > 0) result.report.residual = std::max(result.report.residual, reached_ / range_);
  }

 private:
  /// Below this, fast sums are as accurate as rounding lets them be.
  static constexpr double kLeastSumTolerance = 1e-15;

  /// A power of ten, so that similar data share their sums.
  [[nodiscard]] double needed_tolerance(const Vector<double>& coefficients) const {
    const double needed = 3 * goal_ / (system_.magnitude_ * coefficients.norm());
    return std::clamp(pow(10, floor(log10(needed))), kLeastSumTolerance, 1e-6);
  }

  /// Iterative refinement, in which only the residuals need accurate sums. In space, four digits
  /// fewer make a sum about three times as fast. It gives up early where they are too few.
  void start_with_rough_sums() {
    constexpr Index kLeastNodes = 20'000;  // Fewer are summed almost directly.
    const double rough = std::min(1e-5, 1e4 * sum_tolerance_);
    if (data_.size() < kLeastNodes || rough < 50 * sum_tolerance_) return;
    constexpr int kRounds = 3, kPatience = 5;
    // The first round stops at about the error of its sums.
    double target = goal_ * std::max(0.5, rough / sum_tolerance_ / 300);
    for (int round = 0; round < kRounds && reached_ > goal_; ++round, target = goal_ / 2) {
      const bool converged = iterate(rough, target, kPatience);
      const double before = std::exchange(reached_, check());
      if (!converged || !(reached_ < before / 10) || sum_error_ > goal_ / 8) return;
    }
  }

  /// Whether the recurrence has reached the `target`, without so many steps that do not halve it.
  bool iterate(double sum_tolerance, double target, int patience) {
    const FunctionalSums& sums = system_.sums(sum_tolerance);
    ConjugateGradients<double> solver(
        [&](const Vector<double>& c) {
          return system_.projected(sums(c) + system_.diagonal_.cwiseProduct(c));
        },
        [&](const Vector<double>& r) {
          Vector<double> z = system_.precondition(r);
          const double energy = z.dot(r);
          return std::pair(std::move(z), energy);
        },
        system_.projected(residual_));
    constexpr int kMostIterations = 1000;
    double least = max_norm(solver.residual());
    Vector<double> best = solver.x();
    double milestone = least;
    for (int idle = 0; least > target && idle < patience && iterations_ < kMostIterations;) {
      if (!solver.step()) break;
      ++iterations_;
      if (const double size = max_norm(solver.residual()); size < least) {
        least = size;
        best = solver.x();
      }
      idle = least < milestone / 2 ? 0 : idle + 1;
      if (idle == 0) milestone = least;
    }
    coefficients_ += best;
    return least <= target;
  }

  /// Finds the residual anew, and returns an estimate of what direct sums would make it.
  double check() {
    const Vector<double> sums = system_.sums(sum_tolerance_)(coefficients_);
    residual_ = data_ - sums - system_.diagonal_.cwiseProduct(coefficients_);
    polynomial_ = system_.take_polynomial(residual_);
    constexpr Index kSample = 256;
    std::vector<int> rows = some_rows(sums.size(), kSample);
    residual_.cwiseAbs().maxCoeff(&rows.emplace_back());
    const FunctionalSums direct(frame_.kernel, frame_.functionals.subset(rows), frame_.functionals,
                                kFrameDiameter, 0, 1);
    sum_error_ = max_norm(direct(coefficients_) - sums(rows));
    return max_norm(residual_) + 2 * sum_error_;
  }

  [[nodiscard]] Message failure() const {
    const double residual = best_ / range_;
    Message text(fmt::format(
        "after {} iterations the fast solver has a residual of {:.1e} times the range of the "
        "values, and the tolerance is {:.3g}. ",
        iterations_, residual, system_.tolerance_));
    const bool scale_free = frame_.kernel.function().polyharmonic_power().has_value();
    const double gain = system_.magnitude_ * coefficients_.norm() / max_norm(data_);
    if (1000 * epsilon<double>() * gain > residual) {
      text.append(
          fmt::format("The terms of its sums are {:.0e} times the values, and their "
                      "rounding is the limit. ",
                      gain));
    }
    text.append(
        fmt::format("Most likely the kernel is too {} for so many nodes or for their spacing, the "
                    "values are noisy, or the axes have very unequal units. Try ",
                    scale_free ? "smooth" : "flat"));
    if (const double loose = pow(10, ceil(log10(3 * residual))); loose <= 0.01) {
      text.append(Message(Remedy{Setting::kTolerance, fmt::format("{:.0e}", loose)}, ", "));
    }
    text.append(Message(scale_free ? "a lower power, " : "a smaller scale, ",
                        Remedy{Setting::kSmoothing, "auto"}, ", ",
                        Remedy{Setting::kAxisScales, "range"}, " or ",
                        Remedy{Setting::kMethod, "partition"}));
    return text;
  }

  FastSystem& system_;
  const Frame<double>& frame_;
  Vector<double> data_;
  double range_;
  double goal_;
  Vector<double> trend_;  ///< Taken out of the data.
  Vector<double> coefficients_;
  Vector<double> polynomial_;
  Vector<double> residual_;
  double reached_;
  double best_ = infinity<double>();
  double sum_tolerance_ = 1e-6;
  double sum_error_ = 0;
  int iterations_ = 0;
};

FastInterpolant FastSystem::solve(const Matrix<double>& data) {
  require_values(data, diagonal_.size());
  const ValueUnits<double> units(data);
  const Matrix<double> near_one = units.divided(data(basis_->order, Eigen::all));
  FastInterpolant result{basis_, Matrix<double>(data.rows(), data.cols()),
                         Matrix<double>(orthonormal_.cols(), data.cols()),
                         Vector<double>(data.cols())};
  for (Index k = 0; k < data.cols(); ++k) ColumnSolve(*this, near_one.col(k)).store(k, result);
  result.kernel_coefficients = units.restored(std::move(result.kernel_coefficients));
  result.polynomial_coefficients = units.restored(std::move(result.polynomial_coefficients));
  return result;
}

}  // namespace radialis::detail
