#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/departures.hpp"

namespace radialis::detail {

template <Real T>
PointPredicate<T> in_bounding_box(const PointSet<T>& nodes, int sign) {
  const Box<T> box = nodes.bounding_box();
  const T margin = sign * 64 * epsilon<T>() * std::max(max_norm(box.lower), max_norm(box.upper));
  return [box, margin](const Point<T>& x) { return box.contains(x, margin); };
}

template <Real T>
SplitDepartures<T>::SplitDepartures(PointSet<T> points, const PointPredicate<T>& inside)
    : points_(std::move(points)) {
  Point<T> y;
  for (int i = 0; i < points_.size(); ++i) {
    y = points_[i];
    (inside(y) ? inner_ : outer_).push_back(i);
  }
}

template <Real T>
Vector<T> SplitDepartures<T>::merge(const Vector<T>& inner_values, const ScalarField<T>& inflow,
                                    const T& t, BlowUpCheck<T>& check) const {
  Vector<T> values(points_.size());
  for (Index k = 0; k < inner_values.size(); ++k) values[inner_[k]] = inner_values[k];
  for (const int i : outer_) {
    values[i] = inflow ? inflow(points_[i], t) : T(0);
    check.allow_value(values[i]);
  }
  return values;
}

RADIALIS_INSTANTIATE_FUNCTION(in_bounding_box)
RADIALIS_INSTANTIATE_CLASS(SplitDepartures)

}  // namespace radialis::detail
