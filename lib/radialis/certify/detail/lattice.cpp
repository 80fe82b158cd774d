#include "radialis/certify/detail/lattice.hpp"

#include "radialis/certify/closed_forms.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify::detail {

Lattice::Lattice(const ExactNodes& points, ExactPoint corner, Rational unit)
    : corner_(std::move(corner)), unit_(std::move(unit)) {
  require(corner_.size() <= 200, "points can have at most 200 coordinates, not {}", corner_.size());
  points_.reserve(points.size());
  for (const ExactPoint& x : points) points_.push_back(place_of(x));
}

Lattice Lattice::near(const ExactNodes& points) {
  const ExactBox box = ExactBox::around(points);
  return {points, box.lower, box.longest_side() > 0 ? box.longest_side() / kMostUnits : 1};
}

std::optional<Lattice> Lattice::exactly(const ExactNodes& points) {
  const ExactBox box = ExactBox::around(points);
  Rational unit = box.longest_side() > 0 ? box.longest_side() : 1;
  const Rational finest = unit / kMostUnits;
  for (const ExactPoint& x : points) {
    for (std::size_t a = 0; a < x.size(); ++a) {
      unit /= Rational(denominator((x[a] - box.lower[a]) / unit));
      if (unit < finest) return std::nullopt;
    }
  }
  return Lattice(points, box.lower, unit);
}

Lattice::Coordinates Lattice::place_of(const ExactPoint& x) const {
  Coordinates place(x.size());
  for (std::size_t a = 0; a < x.size(); ++a) {
    const Rational units = (x[a] - corner_[a]) / unit_;
    require(units >= -kMostUnits && units <= 2 * kMostUnits,
            "a point lies farther from the nodes than they are wide");
    place[a] = -ceiling(-units);
  }
  return place;
}

}  // namespace radialis::certify::detail
