#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/mass_fixer.hpp"

namespace radialis::detail {

template <Real T>
MassFixer<T>::MassFixer(Vector<T> weights, const OwnNodes<T>& nodes)
    : weights_(std::move(weights)), backend_(nodes.backend) {
  const auto size =
      static_cast<int>(std::min<Index>(3 * nodes.intrinsic_dimension() + 1, nodes.total));
  // Only their nodes are needed. With smoothing, no layout can make them fail.
  const StencilOptions<T> rings{polyharmonic<T>(1), 0, size, 1};
  rings_ = std::make_shared<const NodalRows<T>>(
      nodes.weights(nodes.points, rings)
          ->interpolation(nodes.points, indices_between(0, nodes.size())));
}

template <Real T>
void MassFixer<T>::restore(const T& target, Vector<T>& u, const std::vector<bool>& pinned,
                           const std::optional<ValueRange<T>>& bounds) {
  added_ += target - mass(u);
  // Moves each value towards the end of its `range`, and says whether that was enough.
  const auto spend = [&](const auto& range) {
    const T defect = target - mass(u);
    Vector<T> room = Vector<T>::Zero(u.size());
    for (Index i = 0; i < u.size(); ++i) {
      if (pinned[i]) continue;
      const ValueRange<T> ends = range(i);
      room[i] = ((defect > 0) == (weights_[i] > 0) ? ends.greatest : ends.least) - u[i];
    }
    const T capacity = mass(room);
    const bool enough = abs(defect) <= abs(capacity);
    if (capacity != 0) u += (enough ? T(defect / capacity) : T(1)) * room;
    for (Index i = 0; i < u.size() && bounds; ++i) {
      if (!pinned[i]) u[i] = bounds->clip(u[i]);  // Against rounding.
    }
    return enough;
  };
  const auto nearby = [this, held = rings_->held(u)](Index i) {
    return ValueRange<T>::of(held, rings_->matrix.row(i).nodes, Limiter::kStencil, 0);
  };
  const auto bulk = [&](const Vector<T>& v) {
    return backend_->total<T>(weights_.cwiseAbs().dot(v));
  };
  const T size = bulk(u.cwiseAbs());
  if (!spend(nearby)) {
    T shift = 2 * abs(target - mass(u));
    shift /= backend_->total<T>(weights_.sum());
    shift += backend_->largest(max_norm(u));
    spend([&](Index i) { return bounds.value_or(ValueRange<T>{u[i] - shift, u[i] + shift}); });
  }
  // A limiter loses a few percent of a discontinuous solution in many turns.
  constexpr int kMostPercent = 10;
  const T least = ValueRange<T>::of(u).over(*backend_).least;
  const T relief = bulk(u.array() - least) + sqrt(epsilon<T>()) * size;
  const bool fits = abs(target - mass(u)) <= sqrt(epsilon<T>()) * size;
  if (warned_ || (fits && 100 * abs(added_) <= kMostPercent * relief)) return;
  warned_ = true;
  if (!backend_->leads()) return;
  warn(fmt::format(
      "keeping the mass {}. Either the solution is not resolved, or the equation does not conserve "
      "it, as when the flow has a divergence or mass crosses the boundary",
      fits ? fmt::format("has taken changes of over {}% of it", kMostPercent)
           : "would take values beyond the range of the data"));
}

RADIALIS_INSTANTIATE_CLASS(MassFixer)

}  // namespace radialis::detail
