#pragma once

#include <concepts>
#include <vector>

#include "radialis/approximation/detail/lane_batch.hpp"

namespace radialis::detail {

/// What is the same for all stencils of point values with a polyharmonic kernel of integer power.
template <std::regular T>
struct PolyharmonicPlan {
  /// `x^axes r^(power - 2j) (logarithmic log r + plain)`; `axes` lists an axis once per factor.
  struct Term {
    std::vector<int> axes;
    int j;
    T logarithmic;
    T plain;
  };
  struct Operator {
    std::vector<Term> terms;
    T limit;                 ///< Of `L phi` at `r = 0`: 0, or NaN if there is none.
    std::vector<T> moments;  ///< `(L p)(0)` for each monomial.
  };

  int power;
  T sign;
  T smoothing;  ///< For the kernel of unit scale.
  std::vector<LanePlan::Monomial> monomials;
  std::vector<Operator> operators;
};

}  // namespace radialis::detail
