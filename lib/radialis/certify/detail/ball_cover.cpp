#include "radialis/certify/detail/ball_cover.hpp"

namespace radialis::certify::detail {

std::optional<Rational> BallCover::cover(const Function& f, const Rational& low,
                                         const Rational& high, int depth) {
  if (!spend() || depth > working_bits() / 4) {
    complete_ = false;
    return std::nullopt;
  }
  const Rational centre = (low + high) / 2;
  const int order = f.order(centre);
  const Jet near = f.jet(centre, order);
  Ball value = near[0];
  value.widen(f.error);
  if (value.negative()) return centre;
  const Ball radius = centre - low;
  Ball variation = abs(f.jet(hull(low, high), order + 1)[order]);
  for (int k = order - 1; k > 0; --k) variation = variation * radius + abs(near[k]);
  if ((value - variation * radius).positive()) {
    ++intervals_;
    return std::nullopt;
  }
  if (std::optional<Rational> witness = cover(f, low, centre, depth + 1)) return witness;
  return cover(f, centre, high, depth + 1);
}

}  // namespace radialis::certify::detail
