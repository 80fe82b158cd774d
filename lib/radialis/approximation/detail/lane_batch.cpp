#include "radialis/approximation/detail/lane_batch.hpp"

#include <algorithm>

namespace radialis::detail {

LaneBatch::LaneBatch(const LaneSteps& steps, const LanePlan* plan, int dimension, int nodes,
                     int monomials, int sides)
    : lanes(steps.lanes),
      pack_size(lanes * steps.words),
      d(dimension),
      n(nodes),
      m(monomials),
      q(sides),
      coefficients(plan != nullptr && plan->hermite ? std::ssize(plan->derivatives) : 0),
      width(m + (plan != nullptr ? d : 0) + (coefficients > 0 ? coefficients + 1 : 0)),
      order(lanes * n) {
  const auto packs = [&](std::ptrdiff_t count) {
    auto array = hwy::AllocateAligned<double>(pack_size * (count + 1));
    if (!array) throw std::bad_alloc();
    std::fill_n(array.get(), pack_size * (count + 1), 0.0);
    return array;
  };
  records = packs((n + q) * width);
  kernel = packs(row_start(n + q) + kMostRows);
  const std::ptrdiff_t to_assemble =
      plan != nullptr ? radial_workspace(d, plan->forms) + kRadialPacks + 3 * coefficients : 0;
  scratch = packs(1 + std::max(to_assemble, 2 * m * m + (kMostRows + 1) * (n + q)));
}

}  // namespace radialis::detail
