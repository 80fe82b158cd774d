#include <map>

#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// Integer multiples of `x^exponents D^j phi`, keyed by `j` and the exponents.
using RadialSum = std::map<std::pair<int, MultiIndex>, std::int64_t>;

inline RadialSum differentiate(const RadialSum& sum, std::size_t axis) {
  RadialSum result;
  for (const auto& [key, count] : sum) {
    auto [j, exponents] = key;
    const int exponent = exponents[axis];
    exponents[axis] = exponent + 1;
    result[{j + 1, exponents}] += count;
    exponents[axis] = exponent - 1;
    if (exponent > 0) result[{j, exponents}] += count * exponent;
  }
  return result;
}

template <Real T>
std::vector<RadialTerm<T>> radial_terms(const DifferentialOperator<T>& op) {
  require(op.order() <= 24, "derivatives go up to order 24, not {}", op.order());
  std::map<std::pair<int, MultiIndex>, T> merged;
  for (const auto& term : op.terms()) {
    RadialSum sum{{{0, MultiIndex(term.alpha.size())}, 1}};
    for (std::size_t axis = 0; axis < term.alpha.size(); ++axis) {
      for (int i = 0; i < term.alpha[axis]; ++i) sum = differentiate(sum, axis);
    }
    for (const auto& [key, count] : sum) {
      auto [j, exponents] = key;
      while (!exponents.empty() && exponents.back() == 0) exponents.pop_back();
      merged[{j, exponents}] += term.coefficient * count;
    }
  }
  std::vector<RadialTerm<T>> terms;
  for (const auto& [key, coefficient] : merged) {
    if (coefficient != 0) terms.push_back({coefficient, key.second, key.first});
  }
  return terms;
}

RADIALIS_INSTANTIATE_FUNCTION(radial_terms)

}  // namespace detail

template <Real T>
KernelDerivative<T>::KernelDerivative(Kernel<T> kernel, const DifferentialOperator<T>& op)
    : kernel_(std::move(kernel)),
      op_(op.in_units_of(kernel_.scale())),
      order_(op.order()),
      terms_(detail::radial_terms(op_)) {}

template <Real T>
T KernelDerivative<T>::at_unit_scale(const Point<T>& x) const {
  const T r = sqrt(x.squaredNorm());
  if (r == 0) kernel_.require_smoothness(order_);
  T sum = 0;
  T radial = 0;
  int j = -1;
  for (const auto& term : terms_) {
    // At the origin a monomial vanishes faster than its factor D^j phi can grow.
    if (r == 0 && !term.exponents.empty()) continue;
    if (term.j != j) radial = kernel_.function().derivative(j = term.j, r);
    T value = term.coefficient * radial;
    for (Index axis = 0; axis < std::ssize(term.exponents); ++axis) {
      for (int i = 0; i < term.exponents[axis]; ++i) value *= x[axis];
    }
    sum += value;
  }
  return sum;
}

template <Real T>
T KernelDerivative<T>::operator()(const Point<T>& x) const {
  op_.require_dimension(static_cast<int>(x.size()));
  return at_unit_scale(x / kernel_.scale());
}

template <Real T>
void KernelDerivative<T>::evaluate(const PointSet<T>& points, Index first, const Point<T>& y,
                                   std::span<T> values) const {
  const Index count = std::ssize(values);
  const int dimension = points.dimension();
  require(y.size() == dimension, "a point has {} coordinates, the nodes {}", y.size(), dimension);
  require(first >= 0 && first + count <= points.size(), "there are no points {} to {} among {}",
          first, first + count, points.size());
  op_.require_dimension(dimension);
  if (order_ > 0 || terms_.empty()) {
    Point<T> x(dimension);
    for (Index i = 0; i < count; ++i) {
      x = (points[first + i] - y) / kernel_.scale();
      values[i] = at_unit_scale(x);
    }
    return;
  }
  Eigen::Map<Vector<T>> result(values.data(), count);
  const T* x = points.coordinates().data() + first * dimension;
  for (Index i = 0; i < count; ++i) {
    T sum = 0;
    for (int axis = 0; axis < dimension; ++axis) sum += square<T>(*x++ - y[axis]);
    result[i] = sum;
  }
  if (kernel_.scale() != 1) result /= square(kernel_.scale());
  kernel_.function().values_of_squares(values);
  if (terms_[0].coefficient != 1) result *= terms_[0].coefficient;
}

RADIALIS_INSTANTIATE_CLASS(KernelDerivative)

}  // namespace radialis
