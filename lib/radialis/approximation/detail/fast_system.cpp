#include "radialis/approximation/detail/fast_system.hpp"

#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/geometry/detail/spatial_order.hpp"

#include "radialis/numeric/detail/conjugate_gradients.hpp"
#include "radialis/numeric/detail/some_rows.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

constexpr double kFrameDiameter = 2;
/// Below this, fast sums are as accurate as rounding lets them be.
constexpr double kLeastSumTolerance = 1e-15;

int degree_of(const InterpolantOptions<double>& options) {
  return options.degree.value_or(options.kernel.least_degree());
}

/// For splines, 30 and 70 nodes take 9 and 8 iterations in the plane, but 17 and 10 in space, where
/// the sums also cost more. Smoother kernels are screened less.
int lagrange_stencil_size(const FastBasis& basis) {
  constexpr std::array<Index, 3> kForSplines{16, 36, 72};
  const Index usual = kForSplines[basis.polynomials.dimension() - 1];
  const bool spline = basis.frame.kernel.function().polyharmonic_power().has_value();
  return static_cast<int>(
      std::max(spline ? usual : usual + usual / 2, 3 * basis.polynomials.size() + usual / 2));
}

}  // namespace

std::string obstacle_to_fast_solver(const Functionals<double>& data,
                                    const InterpolantOptions<double>& options) {
  const KernelProperties& kernel = options.kernel.properties();
  std::string obstacle = obstacle_to_fast_sums(options.kernel, data.dimension());
  if (!obstacle.empty()) return obstacle;
  if (data.dimension() > kernel.max_dimension) {
    return fmt::format("{} is not definite in {} dimensions", kernel.name, data.dimension());
  }
  if (degree_of(options) < options.kernel.least_degree()) {
    return fmt::format("{} is definite only with polynomials of degree {} or more", kernel.name,
                       options.kernel.least_degree());
  }
  constexpr Index kMostPolynomials = 84;  // Degree 6 in space. A stencil has three nodes for each.
  if (polynomial_count(data.dimension(), degree_of(options)) > kMostPolynomials) {
    return fmt::format("it takes at most {} polynomials", kMostPolynomials);
  }
  if (data.size() > 0 && FunctionalGroup::of(data, FunctionalSums::kMostGroups).empty()) {
    return fmt::format("it takes at most {} different operators", FunctionalSums::kMostGroups);
  }
  return {};
}

FastBasis::FastBasis(const Functionals<double>& data, const InterpolantOptions<double>& options)
    : order(spatial_order(data.points())),
      polynomials(basis_for(data.size(), data.dimension(), degree_of(options))),
      frame(data.subset(order), options.kernel, polynomials.degree()) {}

Matrix<double> FastInterpolant::evaluate(const PointSet<double>& points,
                                         const DifferentialOperator<double>& op) const {
  const Frame<double>& frame = basis->frame;
  const Functionals<double> targets = frame.map({points, op});
  Matrix<double> values(points.size(), kernel_coefficients.cols());
  std::vector<bool> done(values.cols());
  for (Index first = 0; first < values.cols(); ++first) {
    if (done[first]) continue;
    const double tolerance = sum_tolerances[first];
    const FunctionalSums sums(frame.kernel, targets, frame.functionals, kFrameDiameter, tolerance,
                              1);
    for (Index k = first; k < values.cols(); ++k) {
      if (sum_tolerances[k] != tolerance) continue;
      values.col(k) = sums(kernel_coefficients.col(k));
      done[k] = true;
    }
  }
  parallel_for(points.size(), 4096, [&](Index begin, Index end) {
    const Functionals<double> some(targets.points().slice(begin, end), targets.op(begin));
    const Matrix<double> p = polynomial_matrix(basis->polynomials, some);
    for (Index k = 0; k < values.cols(); ++k) {
      values.col(k).segment(begin, end - begin) += p * polynomial_coefficients.col(k);
    }
  });
  require<NumericalFailure>(isfinite(max_norm(values)),
                            "the interpolant overflows: a point lies too far from the nodes");
  return values;
}

/// The solve for one column of values of about 1. It goes in rounds: each iterates on the residual
/// that the last has left, with more accurate sums if that is what it lacked.
class FastSystem::ColumnSolve {
 public:
  ColumnSolve(FastSystem& system, const Vector<double>& values)
      : system_(system),
        frame_(system.basis_->frame),
        data_(values.cwiseQuotient(frame_.divisors)),
        // A range near the rounding of the values themselves is no measure.
        range_(std::max(values.maxCoeff() - values.minCoeff(),
                        64 * epsilon<double>() * max_norm(values) / system.tolerance_)),
        goal_(system.tolerance_ * range_),
        coefficients_(Vector<double>::Zero(values.size())),
        rest_(data_),
        reached_(size_of(system.projected(data_))) {
    if (reached_ <= goal_) return;
    sum_tolerance_ = needed_tolerance(system.precondition(system.projected(data_)));
    constexpr int kMostRounds = 6;
    for (int round = 0; round < kMostRounds; ++round) {
      const bool converged = iterate();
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
    result.polynomial_coefficients.col(column) = system_.monomials_.least_squares(rest_);
    result.sum_tolerances[column] = sum_tolerance_;
    result.report.iterations = std::max(result.report.iterations, iterations_);
    if (reached_ > 0) result.report.residual = std::max(result.report.residual, reached_ / range_);
  }

 private:
  /// In the units of the values.
  [[nodiscard]] double size_of(const Vector<double>& residual) const {
    return max_norm(residual.cwiseProduct(frame_.divisors));
  }

  /// A power of ten, so that similar data share their sums.
  [[nodiscard]] double needed_tolerance(const Vector<double>& coefficients) const {
    const double needed =
        3 * goal_ / (max_norm(frame_.divisors) * system_.magnitude_ * coefficients.norm());
    return std::clamp(pow(10, floor(log10(needed))), kLeastSumTolerance, 1e-6);
  }

  /// Whether the recurrence has reached the goal.
  bool iterate() {
    const FunctionalSums& sums = system_.sums(sum_tolerance_);
    ConjugateGradients<double> solver(
        [&](const Vector<double>& c) {
          return system_.projected(sums(c) + system_.diagonal_.cwiseProduct(c));
        },
        [&](const Vector<double>& r) {
          Vector<double> z = system_.precondition(r);
          const double energy = z.dot(r);
          return std::pair(std::move(z), energy);
        },
        system_.projected(rest_));
    constexpr int kMostIterations = 1000, kPatience = 40;
    double least = size_of(solver.residual());
    Vector<double> best = solver.x();
    double milestone = least;
    for (int idle = 0; least > goal_ / 2 && idle < kPatience && iterations_ < kMostIterations;) {
      if (!solver.step()) break;
      ++iterations_;
      if (const double size = size_of(solver.residual()); size < least) {
        least = size;
        best = solver.x();
      }
      idle = least < milestone / 2 ? 0 : idle + 1;
      if (idle == 0) milestone = least;
    }
    coefficients_ += best;
    return least <= goal_ / 2;
  }

  /// Finds the residual anew, and returns an estimate of what direct sums would make it.
  double check() {
    const Vector<double> sums = system_.sums(sum_tolerance_)(coefficients_);
    rest_ = data_ - sums - system_.diagonal_.cwiseProduct(coefficients_);
    const Vector<double> residual = system_.projected(rest_);
    constexpr Index kSample = 256;
    std::vector<int> rows = some_rows(sums.size(), kSample);
    residual.cwiseProduct(frame_.divisors).cwiseAbs().maxCoeff(&rows.emplace_back());
    const FunctionalSums direct(frame_.kernel, frame_.functionals.subset(rows), frame_.functionals,
                                kFrameDiameter, 0, 1);
    sum_error_ = max_norm((direct(coefficients_) - sums(rows)).cwiseProduct(frame_.divisors(rows)));
    return size_of(residual) + 2 * sum_error_;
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
        Message("Most likely the values are noisy, or differ between nodes that nearly "
                "coincide, or the kernel is too ",
                scale_free ? "smooth" : "flat", " for the spacing of the nodes. Try ",
                Remedy{Setting::kSmoothing, "auto"}, ", ",
                scale_free ? "a lower power" : "a smaller scale", ", "));
    if (const double loose = pow(10, ceil(log10(3 * residual))); loose <= 0.01) {
      text.append(Message(Remedy{Setting::kTolerance, fmt::format("{:.0e}", loose)}, " "));
    }
    text.append(Message("or ", Remedy{Setting::kMethod, "partition"}));
    return text;
  }

  FastSystem& system_;
  const Frame<double>& frame_;
  Vector<double> data_;
  double range_;
  double goal_;
  Vector<double> coefficients_;
  Vector<double> rest_;  ///< The data less the kernel's part: a polynomial, and the residual.
  double reached_;
  double best_ = infinity<double>();
  double sum_tolerance_ = 1e-6;
  double sum_error_ = 0;
  int iterations_ = 0;
};

FastSystem::FastSystem(const Functionals<double>& data, const InterpolantOptions<double>& options)
    : basis_(std::make_shared<const FastBasis>(data, options)),
      tolerance_(options.tolerance),
      monomials_(polynomial_matrix(basis_->polynomials, basis_->frame.functionals)),
      diagonal_(data.size()) {
  require(options.smoothing >= 0 && isfinite(options.smoothing),
          "the smoothing must be 0 or positive, not {}", options.smoothing);
  require_unisolvent(monomials_, basis_->polynomials);
  orthonormal_ = monomials_.range();
  const Frame<double>& frame = basis_->frame;
  for (Index i = 0; i < data.size(); ++i) diagonal_[i] = frame.diagonal_shift(options.smoothing, i);
  magnitude_ = 0;
  for (const FunctionalGroup& group :
       FunctionalGroup::of(frame.functionals, FunctionalSums::kMostGroups)) {
    const DirectSum f(frame.kernel, group.op * group.op.adjoint(), data.dimension());
    magnitude_ = std::max(magnitude_, kernel_magnitude(f, kFrameDiameter));
  }
  // What the sums lose in rounding, the preconditioner must not magnify.
  const double floor = 64 * epsilon<double>() * magnitude_;
  preconditioner_.emplace(
      frame.functionals,
      StencilOptions<double>{frame.kernel, basis_->polynomials.degree(),
                             lagrange_stencil_size(*basis_), std::max(floor, diagonal_.minCoeff())},
      orthonormal_);
}

Vector<double> FastSystem::projected(Vector<double> values) const {
  const Vector<double> parts = orthonormal_.transpose() * values;
  values.noalias() -= orthonormal_ * parts;
  return values;
}

Vector<double> FastSystem::precondition(const Vector<double>& residual) const {
  return projected((*preconditioner_)(residual));
}

const FunctionalSums& FastSystem::sums(double tolerance) {
  if (!last_sums_ || last_sums_->first != tolerance) {
    constexpr int kUsualIterations = 20;
    const Frame<double>& frame = basis_->frame;
    last_sums_.reset();
    last_sums_.emplace(tolerance, FunctionalSums(frame.kernel, frame.functionals, frame.functionals,
                                                 kFrameDiameter, tolerance, kUsualIterations));
  }
  return last_sums_->second;
}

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
