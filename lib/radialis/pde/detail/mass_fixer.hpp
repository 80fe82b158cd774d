#pragma once

#include "radialis/pde/detail/limiting.hpp"
#include "radialis/pde/detail/own_nodes.hpp"

namespace radialis::detail {

/// Restores the mass `sum w_i u_i` after a step. Each value moves by the same part of its way to
/// the extreme of its neighbours, so the change goes where the slopes, and with them the errors,
/// are. All its members are collective.
template <Real T>
class MassFixer {
 public:
  MassFixer(Vector<T> weights, const OwnNodes<T>& nodes);

  [[nodiscard]] T mass(const Vector<T>& u) const { return backend_->total<T>(weights_.dot(u)); }

  /// Changes the values that are not `pinned`, within the `bounds` if there are any. It warns once
  /// if the changes add up to more than errors explain, or do not fit.
  void restore(const T& target, Vector<T>& u, const std::vector<bool>& pinned,
               const std::optional<ValueRange<T>>& bounds);

 private:
  Vector<T> weights_;
  std::shared_ptr<const Backend> backend_;
  /// Its stencils hold each node, and about a ring around it.
  std::shared_ptr<const NodalRows<T>> rings_;
  T added_ = 0;
  bool warned_ = false;
};

}  // namespace radialis::detail
