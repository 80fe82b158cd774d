#include <algorithm>
#include <map>

#include "radialis/kernels/detail/batch.hpp"
#include "radialis/kernels/detail/lane_terms.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/detail/multiword_matrix.hpp"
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
  require(op.order() <= kHighestKernelOrder, "derivatives go up to order {}, not {}",
          kHighestKernelOrder, op.order());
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

/// `out[i] = |x_i - y|^2`, where the coordinates of `x_i` start at `x + i * stride`.
template <Real T>
void squared_distances(const T* x, Index stride, std::span<const T> y, std::span<T> out) {
  if constexpr (std::same_as<T, double>) {
    if (stride == std::ssize(y)) return squared_distance_batch(x, y, out);
  }
  for (Index i = 0; i < std::ssize(out); ++i) {
    T sum = 0;
    for (Index axis = 0; axis < std::ssize(y); ++axis) {
      sum += square<T>(x[i * stride + axis] - y[axis]);
    }
    out[i] = sum;
  }
}

RADIALIS_INSTANTIATE_FUNCTION(radial_terms)

}  // namespace detail

template <Real T>
KernelDerivative<T>::KernelDerivative(Kernel<T> kernel, const DifferentialOperator<T>& op)
    : kernel_(std::move(kernel)), op_(op), order_(op.order()) {
  const std::span<const Kernel<T>> factors = kernel_.function().factors();
  if (factors.empty()) {
    terms_ = detail::radial_terms(op.in_units_of(kernel_.scale()));
    if (!detail::Wide<T> || detail::words_for<T>() == 0) return;
    detail::LaneDerivative lanes{.scale = detail::to_words(kernel_.scale())};
    if (auto terms = detail::lane_terms(kernel_.function(), terms_, order_, lanes.forms)) {
      lanes.terms = std::move(*terms);
      lanes_ = std::make_shared<const detail::LaneDerivative>(std::move(lanes));
    }
    return;
  }
  for (const auto& term : op.terms()) {
    auto& by_axis = factors_.emplace_back();
    for (std::size_t axis = 0; axis < factors.size(); ++axis) {
      const int order = axis < term.alpha.size() ? term.alpha[axis] : 0;
      by_axis.emplace_back(factors[axis].with_scale(factors[axis].scale() * kernel_.scale()),
                           DifferentialOperator<T>::partial({order}));
    }
  }
}

template <Real T>
void KernelDerivative<T>::evaluate_values(const Differences& batch, std::span<T> values) const {
  detail::squared_distances(batch.x, batch.stride, batch.y, values);
  Eigen::Map<Vector<T>> result(values.data(), std::ssize(values));
  if (kernel_.scale() != 1) result /= square(kernel_.scale());
  kernel_.function().values_of_squares(values);
  if (terms_[0].coefficient != 1) result *= terms_[0].coefficient;
}

template <Real T>
void KernelDerivative<T>::radial_parts(const T& r, std::span<T> parts) const {
  int j = terms_.front().j;
  if (r > 0) return kernel_.function().derivatives(j, r, parts);
  kernel_.require_smoothness(order_);
  // The higher D^j phi come with monomials, which vanish faster than they can grow.
  for (T& part : parts) {
    part = 2 * j <= order_ ? kernel_.function().derivative(j, r) : T(0);
    ++j;
  }
}

template <Real T>
void KernelDerivative<T>::evaluate_terms(const Differences& batch, std::span<T> values) const {
  // Long enough to vectorise, and short enough for the work to stay in the first cache.
  constexpr Index kBlock = 64;
  const Index dimension = std::ssize(batch.y);
  const int lowest = terms_.front().j;
  const int orders = terms_.back().j - lowest + 1;
  const Index block = std::min(kBlock, std::ssize(values));
  std::vector<T> work(block * (dimension + orders + 1));
  T* const coordinates = work.data();                // axis by axis
  T* const parts = coordinates + block * dimension;  // point by point
  for (Index first = 0; first < std::ssize(values); first += block) {
    const Index count = std::min(block, std::ssize(values) - first);
    const auto column = [&](T* data) {
      return Eigen::Map<Eigen::Array<T, Eigen::Dynamic, 1>>(data, count);
    };
    auto scratch = column(parts + block * orders);
    scratch.setZero();
    for (Index axis = 0; axis < dimension; ++axis) {
      auto x = column(coordinates + axis * block);
      for (Index i = 0; i < count; ++i) {
        x[i] = batch.x[(first + i) * batch.stride + axis] - batch.y[axis];
      }
      x /= kernel_.scale();
      scratch += x * x;
    }
    for (Index i = 0; i < count; ++i) {
      radial_parts(sqrt(scratch[i]), std::span<T>(parts + i * orders, orders));
    }
    auto sum = column(&values[first]);
    sum.setZero();
    for (const auto& term : terms_) {
      const T* part = parts + (term.j - lowest);
      for (Index i = 0; i < count; ++i) scratch[i] = term.coefficient * part[i * orders];
      for (Index axis = 0; axis < std::ssize(term.exponents); ++axis) {
        for (int k = 0; k < term.exponents[axis]; ++k) {
          scratch *= column(coordinates + axis * block);
        }
      }
      sum += scratch;
    }
    require<NumericalFailure>(
        sum.allFinite(),
        "a derivative of the kernel {} overflows: use another scale or more digits",
        kernel_.properties().name);
  }
}

template <Real T>
void KernelDerivative<T>::evaluate_factors(const Differences& batch, std::span<T> values) const {
  const std::size_t axes = kernel_.function().factors().size();
  require(batch.y.size() == axes, "the kernel {} has {} factors, but the points {} coordinates",
          kernel_.properties().name, axes, batch.y.size());
  std::vector<T> factor(values.size());
  std::vector<T> running;
  std::fill(values.begin(), values.end(), T(0));
  for (std::size_t term = 0; term < factors_.size(); ++term) {
    running.assign(values.size(), op_.terms()[term].coefficient);
    for (std::size_t axis = 0; axis < axes; ++axis) {
      factors_[term][axis].evaluate_batch({batch.x + axis, batch.stride, batch.y.subspan(axis, 1)},
                                          factor);
      for (std::size_t i = 0; i < values.size(); ++i) running[i] *= factor[i];
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += running[i];
  }
}

template <Real T>
void KernelDerivative<T>::evaluate_in_lanes(const Differences& batch, std::span<T> values) const {
  if constexpr (detail::Wide<T>) {
    const detail::MultiwordLoops loops = detail::multiword_loops(detail::words_for<T>());
    const Index count = std::ssize(values);
    const Index d = std::ssize(batch.y);
    const detail::MultiwordMatrix x(loops, count, d);
    const detail::MultiwordMatrix results(loops, count, 1);
    std::vector<detail::Words> y(d);
    for (Index axis = 0; axis < d; ++axis) {
      detail::split(batch.y[axis], loops.words, y[axis].data(), 1);
      for (Index i = 0; i < count; ++i) {
        detail::split(batch.x[i * batch.stride + axis], loops.words, x.at(i, axis), loops.lanes);
      }
    }
    detail::evaluate_across_lanes(*lanes_, loops.words, x.pack(0, 0), y, results.pack(0, 0),
                                  x.strips());
    for (Index i = 0; i < count; ++i) {
      if (isfinite(*results.at(i, 0))) {
        results.get(i, 0, 0, values[i]);
      } else {
        evaluate_in_scalars({batch.x + i * batch.stride, batch.stride, batch.y},
                            values.subspan(i, 1));
      }
    }
  }
}

template <Real T>
void KernelDerivative<T>::evaluate_batch(const Differences& batch, std::span<T> values) const {
  if (lanes_ && detail::words_for<T>() > 0) return evaluate_in_lanes(batch, values);
  evaluate_in_scalars(batch, values);
}

template <Real T>
void KernelDerivative<T>::evaluate_in_scalars(const Differences& batch, std::span<T> values) const {
  if (!factors_.empty()) {
    evaluate_factors(batch, values);
  } else if (terms_.empty()) {
    std::fill(values.begin(), values.end(), T(0));
  } else if (order_ == 0) {
    evaluate_values(batch, values);
  } else {
    evaluate_terms(batch, values);
  }
}

template <Real T>
T KernelDerivative<T>::operator()(const Point<T>& x) const {
  op_.require_dimension(static_cast<int>(x.size()));
  const std::vector<T> origin(x.size(), T(0));
  T value = 0;
  evaluate_batch({x.data(), x.size(), origin}, std::span<T>(&value, 1));
  return value;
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
  evaluate_batch({points.coordinates().data() + first * dimension, dimension,
                  std::span<const T>(y.data(), dimension)},
                 values);
}

RADIALIS_INSTANTIATE_CLASS(KernelDerivative)

}  // namespace radialis
