#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radialis/certify/simplices.hpp"

namespace radialis::certify::detail {

/// Points as whole numbers of one `unit` from the lower corner of their box.
class Lattice {
 public:
  using Coordinates = std::vector<std::int64_t>;
  /// No side is longer, so that squared distances fit 64 bits in up to 200 dimensions.
  static constexpr std::int64_t kMostUnits = 1 << 26;

  /// With the coordinates rounded down to the finest unit.
  static Lattice near(const ExactNodes& points);
  /// The points themselves, if some unit holds them.
  static std::optional<Lattice> exactly(const ExactNodes& points);

  [[nodiscard]] const Rational& unit() const { return unit_; }
  [[nodiscard]] const Coordinates& operator[](std::size_t i) const { return points_[i]; }
  /// Rounds down the coordinates of a point, which must lie within a side of the box.
  [[nodiscard]] Coordinates place_of(const ExactPoint& x) const;

  static std::int64_t squared_distance(const Coordinates& x, const Coordinates& y) {
    std::int64_t sum = 0;
    for (std::size_t a = 0; a < x.size(); ++a) sum += (x[a] - y[a]) * (x[a] - y[a]);
    return sum;
  }

 private:
  Lattice(const ExactNodes& points, ExactPoint corner, Rational unit);

  ExactPoint corner_;
  Rational unit_;
  std::vector<Coordinates> points_;
};

}  // namespace radialis::certify::detail
