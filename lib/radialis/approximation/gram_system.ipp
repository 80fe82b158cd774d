#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// Writes the basis under the `targets`, which are in the frame, to the first columns of `out`.
template <Real T>
void fill_basis(const Frame<T>& frame, const PolynomialBasis& polynomials,
                const Functionals<T>& targets, Matrix<T>& out) {
  fill_kernel_block(frame.kernel, frame.functionals, targets, false, out);
  out.bottomLeftCorner(polynomials.size(), targets.size()) =
      polynomial_matrix(polynomials, targets).transpose();
}

}  // namespace detail

template <Real T>
GramSystem<T>::GramSystem(const Functionals<T>& functionals, const Kernel<T>& kernel,
                          std::optional<int> degree, const T& smoothing)
    : GramSystem(detail::basis_for(functionals.size(), functionals.dimension(),
                                   degree.value_or(kernel.least_degree())),
                 functionals, kernel, smoothing) {}

template <Real T>
GramSystem<T>::GramSystem(PolynomialBasis polynomials, const Functionals<T>& functionals,
                          const Kernel<T>& kernel, const T& smoothing)
    : polynomials_(detail::fitting(std::move(polynomials), functionals.size())),
      frame_(functionals, kernel, polynomials_.degree()),
      monomials_(polynomial_matrix(polynomials_, frame_.functionals)),
      system_(factor(smoothing)) {
  if (!(digits_left(system_.condition()) > 0)) {
    throw SingularMatrix(condition_message(
        system_.condition(),
        fmt::format("the system of the kernel {} on {} nodes", kernel.properties().name, size())));
  }
}

template <Real T>
detail::SaddlePoint<T> GramSystem<T>::factor(const T& smoothing) const {
  require(smoothing >= 0 && isfinite(smoothing), "the smoothing must be 0 or positive, not {}",
          to_double(smoothing));
  detail::require_unisolvent(monomials_, polynomials_);
  const Index order = size() + polynomials_.size();
  require_memory(array_bytes<T>(order, order), fmt::format("a dense system on {} nodes", size()),
                 Message("use local stencils (", Remedy{Setting::kNeighbours}, ") or fewer nodes"));
  const auto fill = [&](Matrix<T>& a) {
    detail::fill_kernel_block(frame_.kernel, frame_.functionals, frame_.functionals, true, a);
    for (Index i = 0; i < size(); ++i) a(i, i) += frame_.diagonal_shift(smoothing, i);
  };
  return {fill, monomials_.range()};
}

template <Real T>
T GramSystem<T>::condition() const {
  return std::max(system_.condition(), monomials_.condition());
}

template <Real T>
Matrix<T> GramSystem<T>::unscale(Matrix<T> rows) const {
  for (Index j = 0; j < rows.cols(); ++j) rows.col(j).array() /= frame_.divisors.array();
  return rows;
}

template <Real T>
Matrix<T> GramSystem<T>::coefficients(const Matrix<T>& data) const {
  require(data.rows() == size(), "there are {} values for {} nodes", data.rows(), size());
  require(isfinite(max_norm(data)), "the data hold an infinite or NaN value");
  const Index m = polynomials_.size();
  Matrix<T> x = Matrix<T>::Zero(size() + m, data.cols());
  x.topRows(size()) = unscale(data);
  x = system_.solve(std::move(x));
  x.bottomRows(m) = monomials_.least_squares(product<T>(system_.q(), x.bottomRows(m)));
  return x;
}

template <Real T>
Matrix<T> GramSystem<T>::basis(const Functionals<T>& targets) const {
  const Functionals<T> local = frame_.map(targets);
  const Index m = polynomials_.size();
  require_memory(
      array_bytes<T>(size() + m, size() + m + targets.size()),
      fmt::format("a dense basis of {} nodes at {} points", size(), targets.size()),
      Message("use local stencils (", Remedy{Setting::kNeighbours}, ") or fewer points"));
  Matrix<T> columns = detail::large_matrix<T>(size() + m, targets.size());
  detail::fill_basis(frame_, polynomials_, local, columns);
  return columns;
}

template <Real T>
Matrix<T> GramSystem<T>::evaluate(const Matrix<T>& coefficients, const PointSet<T>& points,
                                  const DifferentialOperator<T>& op) const {
  Matrix<T> values(points.size(), coefficients.cols());
  const Index n = size();
  const Index m = polynomials_.size();
  require(coefficients.rows() == n + m, "there are {} coefficients for a basis of {}",
          coefficients.rows(), n + m);
  // A few columns of the basis at a time, in one buffer that stays in the cache.
  constexpr Index kWidth = 8;
  parallel_for(points.size(), std::floating_point<T> ? 256 : kWidth, [&](Index begin, Index end) {
    Matrix<T> block(n + m, kWidth);
    for (Index first = begin; first < end; first += kWidth) {
      const Functionals<T> local =
          frame_.map({points.slice(first, std::min(first + kWidth, end)), op});
      detail::fill_basis(frame_, polynomials_, local, block);
      if constexpr (!std::floating_point<T>) {
        block.conservativeResize(n + m, local.size());
        values.middleRows(first, local.size()) = transposed_product(block, coefficients);
        continue;
      }
      for (Index i = 0; i < local.size(); ++i) {
        for (Index j = 0; j < values.cols(); ++j) {
          values(first + i, j) = block.col(i).dot(coefficients.col(j));
        }
      }
    }
  });
  require<NumericalFailure>(isfinite(max_norm(values)),
                            "the interpolant overflows: a point lies too far from the nodes");
  return values;
}

template <Real T>
Matrix<T> GramSystem<T>::right_sides(const Functionals<T>& targets) const {
  const Index m = polynomials_.size();
  Matrix<T> x = basis(targets);
  x.bottomRows(m) = transposed_product(system_.q(), monomials_.minimum_norm(x.bottomRows(m)));
  return x;
}

template <Real T>
Matrix<T> GramSystem<T>::weights(const Functionals<T>& targets) const {
  const Matrix<T> x = system_.solve(right_sides(targets));
  require<NumericalFailure>(isfinite(max_norm(x)),
                            "the weights overflow: a point lies too far from the nodes");
  return unscale(x.topRows(size()));
}

template <Real T>
auto GramSystem<T>::error_variances(const Functionals<T>& targets) const -> Variances {
  const Matrix<T> b = right_sides(targets);
  const Matrix<T> x = system_.solve(b);
  const Point<T> origin = Point<T>::Zero(targets.dimension());
  Variances variances{Vector<T>(targets.size())};
  T prior = 0;
  for (Index k = 0; k < targets.size(); ++k) {
    if (k == 0 || targets.kind(k) != targets.kind(k - 1)) {
      const DifferentialOperator<T> op = targets.op(k).in_units_of(frame_.radius);
      prior = KernelDerivative<T>(frame_.kernel, op * op.adjoint())(origin);
    }
    const T variance = prior - b.col(k).dot(x.col(k));
    require<NumericalFailure>(isfinite(variance),
                              "the variance overflows: a point lies too far from the nodes");
    const auto w = x.col(k).head(size());
    const T rounding = epsilon<T>() * (abs(prior) + system_.magnitude() * w.squaredNorm());
    // Next to a node the value is small by right, and there one weight holds all but 1%.
    const bool near_node = 100 * (w.cwiseAbs().sum() - max_norm(w)) < 1;
    // Below 30 roundings, its root has less than two digits.
    const bool noise = variance < 30 * rounding;
    if (noise && !near_node) ++variances.lost;
    const bool zero = variance <= 0 || (near_node && variance < 4 * rounding);
    variances.values[k] = zero ? T(0) : T(variance / frame_.finite_kernel_factor());
  }
  return variances;
}

template <Real T>
Matrix<T> GramSystem<T>::kernel_coefficients(const Matrix<T>& data) const {
  return unscale(coefficients(data).topRows(size()) * frame_.finite_kernel_factor());
}

RADIALIS_INSTANTIATE_CLASS(GramSystem)

}  // namespace radialis
