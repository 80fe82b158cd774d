#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/mass_fixer.hpp"

namespace radialis::detail {

template <Real T>
MassFixer<T>::MassFixer(Vector<T> weights, const DomainNodes<T>& nodes)
    : weights_(std::move(weights)) {
  const PointSet<double> x = or_euclidean(nodes.metric(), nodes.points())->embedded(nodes.points());
  // The node, and about a ring around it.
  neighbours_ = NeighbourSearch(x).nearest(x, std::min<Index>(3 * nodes.dimension() + 1, x.size()));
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
  const auto nearby = [&](Index i) {
    return ValueRange<T>::of(u, std::span(&neighbours_(0, i), neighbours_.rows()),
                             Limiter::kStencil, 0);
  };
  const T size = weights_.cwiseAbs().dot(u.cwiseAbs());
  if (!spend(nearby)) {
    const T shift = 2 * abs(target - mass(u)) / weights_.sum() + max_norm(u);
    spend([&](Index i) { return bounds.value_or(ValueRange<T>{u[i] - shift, u[i] + shift}); });
  }
  // A limiter loses a few percent of a discontinuous solution in many turns.
  constexpr int kMostPercent = 10;
  const T relief =
      weights_.cwiseAbs().dot(Vector<T>(u.array() - u.minCoeff())) + sqrt(epsilon<T>()) * size;
  const bool fits = abs(target - mass(u)) <= sqrt(epsilon<T>()) * size;
  if (warned_ || (fits && 100 * abs(added_) <= kMostPercent * relief)) return;
  warn(fmt::format(
      "keeping the mass {}. Either the solution is not resolved, or the equation does not conserve "
      "it, as when the flow has a divergence or mass crosses the boundary",
      fits ? fmt::format("has taken changes of over {}% of it", kMostPercent)
           : "would take values beyond the range of the data"));
  warned_ = true;
}

RADIALIS_INSTANTIATE_CLASS(MassFixer)

}  // namespace radialis::detail
