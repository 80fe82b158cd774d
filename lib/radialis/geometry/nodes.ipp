#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis {
namespace detail {

/// `count` points of `box`; `fraction(i, axis)` says how far along the axis point `i` lies.
template <Real T, std::invocable<Index, int> Fraction>
PointSet<T> fill_box(const Box<T>& box, Index count, Fraction fraction) {
  require(box.dimension() >= 1 && box.upper.size() == box.lower.size() && box.contains(box.lower),
          "a box needs a lower corner that lies below its upper one");
  require(count >= 0, "cannot make {} nodes", count);
  require_memory(array_bytes<T>(box.dimension(), count), fmt::format("a set of {} nodes", count),
                 "use fewer nodes");
  Matrix<T> x(box.dimension(), count);
  for (Index i = 0; i < count; ++i) {
    for (int axis = 0; axis < box.dimension(); ++axis) {
      const T t = fraction(i, axis);
      const T& lower = box.lower[axis];
      x(axis, i) = t == 1 ? box.upper[axis] : lower + t * (box.upper[axis] - lower);
    }
  }
  return PointSet<T>(std::move(x));
}

/// A grid whose inner coordinates are moved by `shift()` spacings.
template <Real T, std::invocable Shift>
PointSet<T> shifted_grid(const Box<T>& box, const std::vector<int>& sides, Shift shift) {
  require(std::ssize(sides) == box.dimension(),
          "a grid in dimension {} needs as many sides, not {}", box.dimension(), sides.size());
  std::vector<Index> strides(sides.size());
  Index count = 1;
  for (int axis = box.dimension() - 1; axis >= 0; --axis) {
    require(sides[axis] >= 1, "a grid needs at least one point per side, not {}", sides[axis]);
    strides[axis] = count;
    count *= sides[axis];
    require(count <= std::numeric_limits<int>::max(), "a grid can have at most {} points",
            std::numeric_limits<int>::max());
  }
  return fill_box(box, count, [&](Index i, int axis) -> T {
    const Index last = sides[axis] - 1;
    const Index k = i / strides[axis] % sides[axis];
    if (last == 0) return T(1) / 2;
    return (k == 0 || k == last ? T(k) : k + shift()) / last;
  });
}

}  // namespace detail

template <Real T>
PointSet<T> grid_nodes(const Box<T>& box, const std::vector<int>& sides) {
  return detail::shifted_grid(box, sides, [] { return T(0); });
}

template <Real T>
PointSet<T> jittered_nodes(const Box<T>& box, const std::vector<int>& sides, std::uint64_t seed,
                           const std::type_identity_t<T>& jitter) {
  require(jitter >= 0 && 2 * jitter < 1, "the jitter must be from 0 to below 1/2 spacing, not {}",
          to_double(jitter));
  Random random(seed);
  return detail::shifted_grid(box, sides, [&] { return random.uniform<T>(-jitter, jitter); });
}

template <Real T>
PointSet<T> halton_nodes(const Box<T>& box, Index count) {
  std::vector<int> primes;
  for (int n = 2; std::ssize(primes) < box.dimension(); ++n) {
    if (std::ranges::none_of(primes, [&](int p) { return n % p == 0; })) primes.push_back(n);
  }
  return detail::fill_box(box, count, [&](Index i, int axis) -> T {
    Index reversed = 0;
    Index denominator = 1;
    for (Index rest = i + 1; rest > 0; rest /= primes[axis]) {
      reversed = reversed * primes[axis] + rest % primes[axis];
      denominator *= primes[axis];
    }
    return T(reversed) / T(denominator);
  });
}

template <Real T>
PointSet<T> random_nodes(const Box<T>& box, Index count, std::uint64_t seed) {
  Random random(seed);
  return detail::fill_box(box, count, [&](Index, int) { return random.uniform<T>(); });
}

RADIALIS_INSTANTIATE_FUNCTION(grid_nodes)
RADIALIS_INSTANTIATE_FUNCTION(jittered_nodes)
RADIALIS_INSTANTIATE_FUNCTION(halton_nodes)
RADIALIS_INSTANTIATE_FUNCTION(random_nodes)

}  // namespace radialis
