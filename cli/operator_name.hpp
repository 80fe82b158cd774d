#pragma once

#include <string>
#include <vector>

#include "radialis/numeric/differential_operator.hpp"

namespace radialis::cli {

inline constexpr int kMostDerivativeOrder = 16;
inline constexpr const char* kOperatorHelp =
    "value, laplacian, or a partial derivative such as dx, dxy, dzz or dx1x4";

/// The derivatives whose sum the text names. `x`, `y` and `z` are the first three axes, unless all
/// the `axes` have one-letter names from `xyzt`; `x4` is the fourth. Messages call the text by the
/// name of its `option`.
std::vector<MultiIndex> parse_operator(const std::string& text,
                                       const std::vector<std::string>& axes,
                                       const std::string& option = "--operator");

template <Real T>
DifferentialOperator<T> sum_of_partials(const std::vector<MultiIndex>& terms) {
  DifferentialOperator<T> op;
  for (const MultiIndex& alpha : terms) op = op + DifferentialOperator<T>::partial(alpha);
  return op;
}

}  // namespace radialis::cli
