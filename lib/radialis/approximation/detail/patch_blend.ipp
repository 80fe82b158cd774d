#include "radialis/approximation/detail/patch_blend.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// All `beta <= alpha`.
inline std::vector<MultiIndex> indices_below(const MultiIndex& alpha) {
  std::vector<MultiIndex> all{MultiIndex(alpha.size())};
  for (std::size_t axis = 0; axis < alpha.size(); ++axis) {
    for (MultiIndex beta : std::vector(all)) {
      while (beta[axis]++ < alpha[axis]) all.push_back(beta);
    }
  }
  return all;
}

inline MultiIndex with_axes(MultiIndex alpha, int dimension) {
  alpha.resize(dimension);
  return alpha;
}

template <Real T>
PatchBlend<T>::PatchBlend(const PatchFits<T>& fits, const DifferentialOperator<T>& op,
                          int smoothness)
    : fits_(fits), op_(op), step_(smoothness) {
  const int d = fits.frame().functionals.dimension();
  places_[MultiIndex(d)] = 0;
  for (const auto& term : op.terms()) {
    for (const MultiIndex& beta : indices_below(with_axes(term.alpha, d))) places_[beta] = 0;
  }
  for (auto& [alpha, place] : places_) {
    place = static_cast<int>(derivatives_.size());
    derivatives_.push_back(fits.derivative(alpha));
    std::vector<LeibnizTerm>& terms = products_.emplace_back();
    for (const MultiIndex& beta : indices_below(alpha)) {
      MultiIndex rest = alpha;
      T binomial = 1;
      for (int axis = 0; axis < d; ++axis) {
        for (int k = 1; k <= beta[axis]; ++k) binomial = binomial * rest[axis]-- / k;
      }
      terms.push_back({places_.at(rest), places_.at(beta), binomial});
    }
  }
}

template <Real T>
Matrix<T> PatchBlend<T>::weights(const Box<double>& cell, const Box<double>& support,
                                 const PointSet<T>& points) const {
  Matrix<T> w = Matrix<T>::Ones(points.size(), std::ssize(derivatives_));
  for (int axis = 0; axis < points.dimension(); ++axis) {
    const T width = 2 * PatchCover::kWidening * (cell.upper[axis] - cell.lower[axis]);
    const T lower = support.lower[axis];
    const T upper = support.upper[axis];
    for (Index i = 0; i < points.size(); ++i) {
      const T& x = points.coordinates()(axis, i);
      const bool rises = x - lower < width;
      const bool falls = upper - x < width;
      for (Index k = 0; k < w.cols(); ++k) {
        const int order = derivatives_[k].alpha[axis];
        if (rises || falls) {
          const T slope = (rises ? 1 : -1) / width;
          w(i, k) *=
              step_((x - (rises ? lower : upper)) * slope, order) * integer_power(slope, order);
        } else if (order > 0) {
          w(i, k) = 0;
        }
      }
    }
  }
  return w;
}

template <Real T>
Matrix<T> PatchBlend<T>::operator()(const PointSet<T>& points) const {
  const Index count = std::ssize(derivatives_);
  const Matrix<T> zero = Matrix<T>::Zero(points.size(), fits_.columns());
  std::vector<Matrix<T>> sums(count, zero);
  Matrix<T> weight_sums = Matrix<T>::Zero(points.size(), count);
  std::vector<int> rows;
  std::vector<Matrix<T>> values(count);
  const auto add_patch = [&](Index patch, std::span<const int> near) {
    const Box<double> support = fits_.cover().support(patch);
    rows.clear();
    std::ranges::copy_if(near, std::back_inserter(rows), [&](int i) {
      for (int axis = 0; axis < points.dimension(); ++axis) {
        const T& x = points.coordinates()(axis, i);
        if (x <= support.lower[axis] || x >= support.upper[axis]) return false;
      }
      return true;
    });
    if (rows.empty()) return;
    const PointSet<T> x = points.subset(rows);
    const Matrix<T> w = weights(fits_.cover().cell(patch), support, x);
    for (Index k = 0; k < count; ++k) {
      values[k] = fits_.evaluate(patch, x, derivatives_[k]);
      for (Index i = 0; i < x.size(); ++i) {
        weight_sums(rows[i], k) += w(i, k);
        for (const LeibnizTerm& term : products_[k]) {
          sums[k].row(rows[i]) +=
              values[term.function].row(i) * T(term.binomial * w(i, term.weight));
        }
      }
    }
  };
  fits_.cover().for_each_patch(points.coordinates().template cast<double>(), add_patch);
  for (Index k = 0; k < count; ++k) {
    for (const LeibnizTerm& term : products_[k]) {
      if (term.function == k) continue;
      sums[k].array() -= sums[term.function].array().colwise() *
                         (term.binomial * weight_sums.col(term.weight).array());
    }
    sums[k].array().colwise() /= weight_sums.col(0).array();
  }
  Matrix<T> result = zero;
  for (const auto& term : op_.terms()) {
    result += term.coefficient * sums[places_.at(with_axes(term.alpha, points.dimension()))];
  }
  return result;
}

RADIALIS_INSTANTIATE_CLASS(PatchBlend)

}  // namespace radialis::detail
