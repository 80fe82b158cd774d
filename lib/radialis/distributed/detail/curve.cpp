#include "radialis/distributed/detail/curve.hpp"

#include <algorithm>
#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>

#include "radialis/distributed/detail/petsc.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::distributed::detail {
namespace {

constexpr int kKeyBits = 63;

/// The place of a cell, whose coordinates have `bits` bits. Overwrites them.
std::uint64_t hilbert_key(std::span<std::uint32_t> cell, int bits) {
  std::uint32_t first = cell[0];
  for (int bit = bits - 1; bit > 0; --bit) {
    const std::uint32_t below = (1U << bit) - 1;
    first ^= below & -(first >> bit & 1U);
    for (std::uint32_t& x : cell.subspan(1)) {
      // A set bit reflects the first axis, and a clear one swaps it with this one.
      const std::uint32_t set = -(x >> bit & 1U);
      const std::uint32_t swapped = (first ^ x) & below & ~set;
      first ^= (below & set) | swapped;
      x ^= swapped;
    }
  }
  cell[0] = first;
  std::uint64_t key = 0;
  for (int bit = bits - 1; bit >= 0; --bit) {
    for (const std::uint32_t x : cell) key = key << 1U | (x >> bit & 1U);
  }
  // The interleaved bits are the Gray code of the place.
  for (int shift = 1; shift < 64; shift *= 2) key ^= key >> shift;
  return key;
}

}  // namespace

std::vector<std::uint64_t> hilbert_keys(const PointSet<double>& points, const Box<double>& box) {
  const int axes = std::min(points.dimension(), kKeyBits);
  const int bits = std::min(kKeyBits / axes, 31);
  const double cells = std::ldexp(1.0, bits);
  const double side = std::max(max_norm(box.upper - box.lower), std::numeric_limits<double>::min());
  std::vector<std::uint64_t> keys(points.size());
  parallel_for(points.size(), 4096, [&](Index begin, Index end) {
    std::array<std::uint32_t, kKeyBits> cell{};
    for (Index i = begin; i < end; ++i) {
      for (int axis = 0; axis < axes; ++axis) {
        const double along = (points.coordinates()(axis, i) - box.lower[axis]) / side;
        cell[axis] = static_cast<std::uint32_t>(std::min(along * cells, cells - 1));
      }
      keys[i] = hilbert_key(std::span(cell).first(axes), bits);
    }
  });
  return keys;
}

std::vector<std::uint64_t> curve_cuts(std::vector<std::uint64_t> keys) {
  const int ranks = rank_count();
  if (ranks == 1) return {};
  boost::sort::pdqsort(keys.begin(), keys.end());
  const auto total = reduced<std::int64_t>(std::ssize(keys), MPI_SUM);
  // Bit by bit, each cut becomes the largest key that has at most its quota of keys below it.
  std::vector<std::uint64_t> cuts(ranks - 1);
  std::vector<std::int64_t> below(ranks - 1);
  for (std::uint64_t bit = std::uint64_t{1} << (kKeyBits - 1); bit > 0; bit >>= 1U) {
    for (int r = 0; r < ranks - 1; ++r) {
      below[r] = std::lower_bound(keys.begin(), keys.end(), cuts[r] | bit) - keys.begin();
    }
    reduce(std::span(below), MPI_SUM);
    for (int r = 0; r < ranks - 1; ++r) {
      if (below[r] <= total * (r + 1) / ranks) cuts[r] |= bit;
    }
  }
  return cuts;
}

}  // namespace radialis::distributed::detail
