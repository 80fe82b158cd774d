#pragma once

#include "radialis/geometry/domain.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/pde/detail/limiting.hpp"

namespace radialis::detail {

/// Restores the mass `sum w_i u_i` after a step. Each value moves by the same part of its way to
/// the extreme of its neighbours, so the change goes where the slopes, and with them the errors,
/// are.
template <Real T>
class MassFixer {
 public:
  MassFixer(Vector<T> weights, const DomainNodes<T>& nodes);

  [[nodiscard]] T mass(const Vector<T>& u) const { return weights_.dot(u); }

  /// Changes the values that are not `pinned`, within the `bounds` if there are any. It warns once
  /// if the changes add up to more than errors explain, or do not fit.
  void restore(const T& target, Vector<T>& u, const std::vector<bool>& pinned,
               const std::optional<ValueRange<T>>& bounds);

 private:
  Vector<T> weights_;
  NeighbourTable neighbours_;
  T added_ = 0;
  bool warned_ = false;
};

}  // namespace radialis::detail
