#include <map>

#include "radialis/approximation/functionals.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
Functionals<T>::Functionals(PointSet<T> points, DifferentialOperator<T> op)
    : points_(std::move(points)),
      operators_{std::move(op)},
      first_is_identity_(operators_[0] == DifferentialOperator<T>::identity()) {
  operators_[0].require_dimension(dimension());
}

template <Real T>
void Functionals<T>::set_op(Index i, const DifferentialOperator<T>& op) {
  require(i >= 0 && i < size(), "there is no functional {} among {}", i, size());
  op.require_dimension(dimension());
  kinds_.resize(size());
  if (op == operators_.front()) {
    kinds_[i] = 0;
    return;
  }
  if (op != operators_.back()) operators_.push_back(op);
  kinds_[i] = static_cast<int>(operators_.size()) - 1;
}

template <Real T>
Functionals<T> Functionals<T>::subset(std::span<const int> indices) const {
  Functionals result(points_.subset(indices), operators_[0]);
  if (smoothing_.size() > 0)
    result.smoothing_ = smoothing_(std::vector(indices.begin(), indices.end()));
  if (kinds_.empty()) return result;
  std::map<int, int> renumbered{{0, 0}};
  for (const int i : indices) {
    const auto [entry, is_new] = renumbered.emplace(kinds_[i], std::ssize(renumbered));
    if (is_new) result.operators_.push_back(op(i));
    result.kinds_.push_back(entry->second);
  }
  return result;
}

template <Real T>
Functionals<T> Functionals<T>::with_smoothing(Vector<T> smoothing) && {
  require(smoothing.size() == size() || smoothing.size() == 0,
          "there are {} smoothings for {} nodes", smoothing.size(), size());
  for (const T& each : smoothing) {
    require(each >= 0 && isfinite(each), "the smoothing must be 0 or positive, not {}",
            to_double(each));
  }
  smoothing_ = std::move(smoothing);
  return std::move(*this);
}

template <Real T>
Functionals<T> Functionals<T>::placed_at(PointSet<T> points) && {
  require(points.size() == size() && points.dimension() == dimension(),
          "{} functionals in dimension {} cannot move to {} points in dimension {}", size(),
          dimension(), points.size(), points.dimension());
  points_ = std::move(points);
  return std::move(*this);
}

template <Real T>
Functionals<T> Functionals<T>::in_frame(const Point<T>& centre, const T& length) const {
  require(centre.size() == dimension(), "the points have {} coordinates, the nodes {}", dimension(),
          centre.size());
  Functionals result = *this;
  result.smoothing_.resize(0);
  result.points_ = PointSet<T>((points_.coordinates().colwise() - centre) / length);
  for (auto& each : result.operators_) each = each.in_units_of(length);
  return result;
}

template <Real T>
Vector<T> Functionals<T>::normalise() {
  std::vector<T> largest(operators_.size(), T(0));
  for (std::size_t k = 0; k < operators_.size(); ++k) {
    for (const auto& term : operators_[k].terms()) {
      largest[k] = std::max<T>(largest[k], abs(term.coefficient));
    }
    if (largest[k] > 0) operators_[k] = operators_[k] * (1 / largest[k]);
  }
  Vector<T> divisors(size());
  for (Index i = 0; i < size(); ++i) {
    divisors[i] = largest[kind(i)];
    require(divisors[i] > 0, "functional {} is zero, and so says nothing", i);
  }
  return divisors;
}

RADIALIS_INSTANTIATE_CLASS(Functionals)

}  // namespace radialis
