#include "radialis/numeric/detail/multiword_factors.hpp"

#include <numeric>

#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Wide enough to repay the rounding of each update, and narrow enough for one thread to factor.
constexpr Index kPanelWidth = 64;
/// These share each strip of the panel while it is in the first cache.
constexpr Index kColumnsPerUpdate = 16;

/// Zeroes the lanes of a pack outside `[begin, end)`.
void keep_lanes(const MultiwordLoops& loops, double* pack, Index begin, Index end) {
  for (int l = 0; l < loops.words; ++l, pack += loops.lanes) {
    std::fill(pack, pack + begin, 0.0);
    std::fill(pack + end, pack + loops.lanes, 0.0);
  }
}

}  // namespace

MultiwordFactors::MultiwordFactors(MultiwordMatrix a, Factorisation kind, bool underflow)
    : a_(std::move(a)),
      kind_(kind),
      inverse_pivots_(a_.loops(), a_.rows(), 1),
      swaps_(a_.rows()),
      underflow_(underflow) {
  const Index n = a_.rows();
  std::iota(swaps_.begin(), swaps_.end(), 0);
  MultiwordMatrix unscaled(a_.loops(), kind == Factorisation::kDefinite ? n : 0,
                           std::min(kPanelWidth, n));
  for (Index first = 0; first < n; first += kPanelWidth) {
    const Range panel{first, std::min(first + kPanelWidth, n)};
    factor_panel(panel, unscaled);
    if (outcome_ != Outcome::kFactored) return;
    parallel_for(n, kColumnsPerUpdate, [&](Index begin, Index end) {
      if (begin < panel.begin || begin >= panel.end) swap_rows(a_, {begin, end}, panel);
      if (begin >= panel.end) update(panel, {begin, end}, unscaled);
    });
  }
  finish_upper_triangle();
  const MultiwordMatrix::Extremes extremes = a_.extremes();
  if (extremes.overflow()) outcome_ = Outcome::kLost;
  // The entries of `U` entered the products before they were divided by their pivots.
  const double least_pivot = std::min(1 / inverse_pivots_.extremes().largest, 1.0);
  if (extremes.least * least_pivot < power_of_two(-kOperandRange)) underflow_ = true;
}

/// Column by column. For a definite matrix, `unscaled` gets the panel's columns of `L D`.
void MultiwordFactors::factor_panel(Range panel, MultiwordMatrix& unscaled) {
  const MultiwordLoops& loops = a_.loops();
  const MultiwordMatrix work(loops, 1, 2);
  double* const inverse = work.pack(0, 0);
  double* const product = work.pack(0, 1);
  for (Index k = panel.begin; k < panel.end; ++k) {
    update({panel.begin, k}, {k, k + 1}, unscaled);
    take_pivot(k, panel);
    if (outcome_ != Outcome::kFactored) return;
    for (int l = 0; l < loops.words; ++l) {
      std::fill_n(inverse + l * loops.lanes, loops.lanes, a_.at(k, k)[l * loops.lanes]);
    }
    loops.apply(MultiwordOperation::kReciprocal, inverse, inverse, inverse, 1);
    Words number;
    work.read(0, 0, number.data());
    inverse_pivots_.write(k, 0, number.data());
    for (Index strip = a_.strip_of(k); strip < a_.strips(); ++strip) {
      double* column = a_.pack(strip, k);
      if (unscaled.rows() > 0) {
        std::copy_n(column, loops.pack_size(), unscaled.pack(strip, k - panel.begin));
      }
      loops.dot(column, inverse, product, 1);
      const Index above = std::max<Index>(k + 1 - strip * loops.lanes, 0);
      for (Index word = 0; word < loops.pack_size(); word += loops.lanes) {
        std::copy(product + word + above, product + word + loops.lanes, column + word + above);
      }
    }
  }
}

void MultiwordFactors::update(Range done, Range columns, const MultiwordMatrix& unscaled) {
  const Index count = done.end - done.begin;
  if (count == 0) return;
  if (kind_ == Factorisation::kPivoted) return substitute(a_, columns, done, true, false);
  const MultiwordLoops& loops = a_.loops();
  Matrix<double> upper(count * loops.words, columns.end - columns.begin);
  for (Index j = 0; j < upper.cols(); ++j) {
    for (Index k = 0; k < count; ++k)
      unscaled.read(columns.begin + j, k, &upper(k * loops.words, j));
  }
  for (Index strip = a_.strip_of(columns.begin); strip < a_.strips(); ++strip) {
    for (Index j = 0; j < upper.cols() && a_.strip_of(columns.begin + j) <= strip; ++j) {
      loops.subtract_multiples(a_.pack(strip, columns.begin + j), a_.pack(strip, done.begin),
                               &upper(0, j), count);
    }
  }
}

void MultiwordFactors::take_pivot(Index k, Range panel) {
  if (kind_ == Factorisation::kPivoted) {
    double largest = abs(*a_.at(k, k));
    for (Index i = k + 1; i < a_.rows(); ++i) {
      if (!(abs(*a_.at(i, k)) > largest)) continue;
      largest = abs(*a_.at(i, k));
      swaps_[k] = static_cast<int>(i);
    }
    swap_rows(a_, panel, {k, k + 1});
  }
  const double pivot = *a_.at(k, k);
  if (!(abs(pivot) > power_of_two(-kBitsPerWord * a_.loops().words) && isfinite(pivot))) {
    outcome_ = Outcome::kLost;
  } else if (kind_ == Factorisation::kDefinite && pivot < 0) {
    outcome_ = Outcome::kIndefinite;
  }
}

void MultiwordFactors::finish_upper_triangle() {
  const MultiwordLoops& loops = a_.loops();
  parallel_for(a_.strips(), kPanelWidth / loops.lanes, [&](Index begin, Index end) {
    const MultiwordMatrix divided(loops, loops.lanes, 1);
    Words number;
    for (Index strip = begin; strip < end; ++strip) {
      const Index first = strip * loops.lanes;
      for (Index j = first + 1; j < a_.cols(); ++j) {
        const bool mirrored = kind_ == Factorisation::kDefinite;
        if (!mirrored) {
          loops.dot(a_.pack(strip, j), inverse_pivots_.pack(strip, 0), divided.pack(0, 0), 1);
        }
        for (Index i = first; i < std::min(first + loops.lanes, j); ++i) {
          mirrored ? a_.read(j, i, number.data()) : divided.read(i - first, 0, number.data());
          a_.write(i, j, number.data());
        }
      }
    }
  });
}

void MultiwordFactors::substitute(MultiwordMatrix& x, Range columns, Range known, bool forward,
                                  bool transposed) const {
  const MultiwordLoops& loops = a_.loops();
  const Index lanes = loops.lanes;
  Matrix<double> solved((known.end - known.begin) * loops.words, columns.end - columns.begin);
  const MultiwordMatrix triangle(loops, lanes, lanes);
  MultiwordMatrix turned(loops, lanes, transposed ? a_.cols() : 0);
  const Index first_strip = a_.strip_of(known.begin);
  for (Index step = 0; step < a_.strips() - first_strip; ++step) {
    const Index strip = forward ? first_strip + step : a_.strips() - 1 - step;
    const Index first = strip * lanes;
    const Range own{std::min(first, known.end), std::min(first + lanes, known.end)};
    const Range earlier = forward ? Range{known.begin, own.begin} : Range{own.end, known.end};
    if (transposed) {
      Words number;
      for (Index k = std::min(own.begin, earlier.begin); k < std::max(own.end, earlier.end); ++k) {
        for (Index i = own.begin; i < own.end; ++i) {
          a_.read(k, i, number.data());
          turned.write(i - first, k, number.data());
        }
      }
    }
    const auto factor = [&](Index k) { return transposed ? turned.pack(0, k) : a_.pack(strip, k); };
    for (Index k = own.begin; k < own.end; ++k) {
      double* pack = triangle.pack(0, k - first);
      std::copy_n(factor(k), loops.pack_size(), pack);
      const Index used = std::min(lanes, a_.rows() - first);
      forward ? keep_lanes(loops, pack, k - first + 1, used)
              : keep_lanes(loops, pack, 0, k - first);
    }
    const auto unknown = [&](Index k, Index j) {
      return solved.col(j - columns.begin).data() + (k - known.begin) * loops.words;
    };
    for (Index j = columns.begin; j < columns.end && earlier.end > earlier.begin; ++j) {
      loops.subtract_multiples(x.pack(strip, j), factor(earlier.begin), unknown(earlier.begin, j),
                               earlier.end - earlier.begin);
    }
    // Within the strip each unknown waits for the last, so the columns take turns.
    for (Index i = own.begin; i < own.end; ++i) {
      const Index k = forward ? i : own.end - 1 - (i - own.begin);
      for (Index j = columns.begin; j < columns.end; ++j) {
        x.read(k, j, unknown(k, j));
        if (k - first == (forward ? lanes - 1 : 0)) continue;
        loops.subtract_multiples(x.pack(strip, j), triangle.pack(0, k - first), unknown(k, j), 1);
      }
    }
  }
}

void MultiwordFactors::swap_rows(MultiwordMatrix& x, Range columns, Range pivots, bool undo) const {
  const MultiwordLoops& loops = a_.loops();
  for (Index step = pivots.begin; step < pivots.end; ++step) {
    const Index k = undo ? pivots.end - 1 - (step - pivots.begin) : step;
    if (swaps_[k] == k) continue;
    double* one = x.at(k, columns.begin);
    double* other = x.at(swaps_[k], columns.begin);
    for (Index word = 0; word < (columns.end - columns.begin) * loops.words; ++word) {
      std::swap(one[word * loops.lanes], other[word * loops.lanes]);
    }
  }
}

bool MultiwordFactors::solve(MultiwordMatrix& b, bool transposed) const {
  const Range all{0, a_.rows()};
  const Range columns{0, b.cols()};
  if (!transposed) swap_rows(b, columns, all);
  substitute(b, columns, all, true, transposed);
  const bool small = b.extremes().underflow();
  for (Index strip = 0; strip < b.strips(); ++strip) {
    for (Index j = 0; j < b.cols(); ++j) {
      a_.loops().dot(b.pack(strip, j), inverse_pivots_.pack(strip, 0), b.pack(strip, j), 1);
    }
  }
  substitute(b, columns, all, false, transposed);
  if (transposed) swap_rows(b, columns, all, true);
  return underflow_ || small || b.extremes().underflow();
}

}  // namespace radialis::detail
