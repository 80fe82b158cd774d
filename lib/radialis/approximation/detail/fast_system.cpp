#include "radialis/approximation/detail/fast_system.hpp"

#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/geometry/detail/spatial_order.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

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

FastSystem::FastSystem(const Functionals<double>& data, const InterpolantOptions<double>& options)
    : basis_(std::make_shared<const FastBasis>(data, options)),
      tolerance_(options.tolerance),
      groups_(FunctionalGroup::of(basis_->frame.functionals, FunctionalSums::kMostGroups)),
      monomials_(polynomial_matrix(basis_->polynomials, basis_->frame.functionals)),
      monomial_factors_(monomials_),
      diagonal_(data.size()) {
  require(options.smoothing >= 0 && isfinite(options.smoothing),
          "the smoothing must be 0 or positive, not {}", options.smoothing);
  // A stencil's functions and indices, the polynomials thrice, and the trees and vectors.
  const Index numbers = 3 * lagrange_stencil_size(*basis_) / 2 + 3 * monomials_.cols() + 50;
  require_memory(array_bytes<double>(data.size(), numbers),
                 fmt::format("the fast solver on {} nodes", data.size()),
                 Message("use local stencils (", Remedy{Setting::kNeighbours}, ") or fewer nodes"));
  require_unisolvent(monomial_factors_, basis_->polynomials);
  orthonormal_ = monomial_factors_.range();
  const Frame<double>& frame = basis_->frame;
  for (Index i = 0; i < data.size(); ++i) diagonal_[i] = frame.diagonal_shift(options.smoothing, i);
  magnitude_ = 0;
  for (const FunctionalGroup& group : groups_) {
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

double FastSystem::range_of(const Vector<double>& data) const {
  double range = 0;
  for (const FunctionalGroup& group : groups_) {
    range = std::max(range, data(group.rows).maxCoeff() - data(group.rows).minCoeff());
  }
  return range > 0 ? range : max_norm(data);
}

Vector<double> FastSystem::take_polynomial(Vector<double>& values) const {
  Vector<double> total = Vector<double>::Zero(monomials_.cols());
  // The second pass takes what the long sums of the first have lost.
  for (int pass = 0; pass < 2; ++pass) {
    const Vector<double> part = monomial_factors_.least_squares(values);
    values.noalias() -= monomials_ * part;
    total += part;
  }
  return total;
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
  if (const auto kept = sums_.find(tolerance); kept != sums_.end()) return kept->second;
  // Only in space does a solve go back to sums that it has left.
  const Frame<double>& frame = basis_->frame;
  if (std::ssize(sums_) >= (frame.functionals.dimension() == 3 ? 2 : 1)) sums_.clear();
  constexpr int kUsualIterations = 20;
  return sums_
      .try_emplace(tolerance, frame.kernel, frame.functionals, frame.functionals, kFrameDiameter,
                   tolerance, kUsualIterations)
      .first->second;
}

}  // namespace radialis::detail
