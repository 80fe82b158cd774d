#pragma once

#include <functional>
#include <vector>

#include "radialis/numeric/scalar.hpp"

namespace radialis::detail {

/// `integrate_by_distances`, with 0 for a length that is not positive. It keeps its nodes for the
/// next integral, so an object serves one thread and one level of nesting.
template <Real T>
class TanhSinh {
 public:
  /// An error that is negligible beside `magnitude` is accepted, however small the integral.
  T operator()(const std::function<T(const T&, const T&)>& f, const T& length,
               const T& magnitude = 0);

 private:
  /// A pair of nodes of `[0, 1]`, at this distance from either end.
  struct Node {
    T distance;
    T weight;
  };

  /// Adds the nodes that halve the step to `2^-level`.
  void extend(int level);

  std::vector<std::vector<Node>> levels_;
};

}  // namespace radialis::detail
