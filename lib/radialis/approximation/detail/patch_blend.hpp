#pragma once

#include <map>

#include "radialis/approximation/detail/patch_fits.hpp"

namespace radialis::detail {

/// The polynomial of least degree that rises from 0 at `t = 0` to 1 at `t = 1`, and joins both
/// constants with `smoothness` continuous derivatives.
template <Real T>
class SmoothStep {
 public:
  explicit SmoothStep(int smoothness) : derivatives_(smoothness + 1) {
    // Its slope is a multiple of t^k (1 - t)^k.
    std::vector<T>& rising = derivatives_[0];
    rising.assign(2 * smoothness + 2, T(0));
    T binomial = 1;
    T sum = 0;
    for (int j = 0; j <= smoothness; ++j) {
      sum += rising[smoothness + j + 1] = binomial / (smoothness + j + 1);
      binomial = binomial * (j - smoothness) / (j + 1);
    }
    for (T& coefficient : rising) coefficient /= sum;
    for (int order = 1; order <= smoothness; ++order) {
      const std::vector<T>& last = derivatives_[order - 1];
      for (int k = 1; k < std::ssize(last); ++k) derivatives_[order].push_back(k * last[k]);
    }
  }

  /// For `t` in `[0, 1]`, and an `order` up to the smoothness.
  T operator()(const T& t, int order) const {
    T sum = 0;
    for (auto c = derivatives_[order].rbegin(); c != derivatives_[order].rend(); ++c) {
      sum = sum * t + *c;
    }
    return sum;
  }

 private:
  std::vector<std::vector<T>> derivatives_;  ///< Their coefficients, ascending.
};

/// `L s` for `s = N / W`, where `N = sum w_k s_k` and `W = sum w_k`. Leibniz's rule gives the
/// derivatives of `N`, and then, solved for its last term, those of `s`. A weight `w_k` is a
/// product over the axes of smooth steps, which are centred on the faces of its cell.
template <Real T>
class PatchBlend {
 public:
  /// `op` is in the frame, and of an order up to the `smoothness` of the weights.
  PatchBlend(const PatchFits<T>& fits, const DifferentialOperator<T>& op, int smoothness);

  /// At points of the frame that lie close together: a row each.
  [[nodiscard]] Matrix<T> operator()(const PointSet<T>& points) const;

 private:
  /// `binomial d^weight w d^function s`, by their places among the derivatives.
  struct LeibnizTerm {
    int weight;
    int function;
    T binomial;
  };

  /// A row per point, which lies in the `support`, and a column per derivative.
  [[nodiscard]] Matrix<T> weights(const Box<double>& cell, const Box<double>& support,
                                  const PointSet<T>& points) const;

  const PatchFits<T>& fits_;
  DifferentialOperator<T> op_;
  SmoothStep<T> step_;
  /// Those of the operator and all below them. Each comes after those below it.
  std::vector<typename PatchFits<T>::Derivative> derivatives_;
  std::map<MultiIndex, int> places_;
  std::vector<std::vector<LeibnizTerm>> products_;  ///< For each derivative.
};

}  // namespace radialis::detail
