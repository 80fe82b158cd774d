#include "radialis/numeric/detail/multiword_dots.hpp"

#include "radialis/numeric/detail/multiword_matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Values as significands in `[1, 2)` and binades.
template <Wide T>
struct SplitValues {
  SplitValues(const T* values, Index count, int words)
      : significands(words, count), binades(count) {
    constexpr Index kValuesPerTask = 8192;
    parallel_for(count, kValuesPerTask, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) {
        binades[k] = binade(values[k]);
        split_scaled(values[k], binades[k], words, &significands(0, k), 1);
      }
    });
  }

  Matrix<double> significands;
  std::vector<std::int64_t> binades;
};

/// Writes the terms of a row to a lane of `weights` and `values`, and returns their scale. `Count`
/// is the number of words, which lets the compiler unroll the copies.
template <int Count, Wide T>
std::int64_t load_row(const WeightedRow<T>& row, const SplitValues<T>& split, double* weights,
                      double* values, Index lanes, Index padded_length) {
  const auto node = [&](Index k) { return row.nodes != nullptr ? row.nodes[k] : k; };
  std::int64_t largest = 2 * kZeroBinade;
  for (Index k = 0; k < row.length; ++k) {
    largest = std::max(largest, binade(row.weights[k * row.stride]) + split.binades[node(k)]);
  }
  for (Index k = 0; k < padded_length; ++k, weights += Count * lanes, values += Count * lanes) {
    if (k < row.length) {
      const T& weight = row.weights[k * row.stride];
      const std::int64_t own = binade(weight);
      const std::int64_t below = largest - own - split.binades[node(k)];
      const double* value = &split.significands(0, node(k));
      for (int l = 0; l < Count; ++l) values[l * lanes] = value[l];
      if (own != kZeroBinade && own != kNoBinade && below < 53 * Count) {
        split_significand(weight, -below, Count, weights, lanes);
        continue;
      }
      for (int l = 0; l < Count; ++l) weights[l * lanes] = own == kNoBinade ? std::nan("") : 0;
    } else {
      for (int l = 0; l < Count; ++l) weights[l * lanes] = values[l * lanes] = 0;
    }
  }
  return largest;
}

template <Wide T, std::size_t Next = 0>
auto row_loader(int words) {
  if constexpr (std::same_as<T, Mpfr> && Next + 1 < kWordCounts.size()) {
    if (words != kWordCounts[Next]) return row_loader<T, Next + 1>(words);
  }
  return load_row<kWordCounts[Next], T>;
}

/// For rows with an infinite or NaN term, or one of a higher precision.
template <Wide T>
T plain_dot(const WeightedRow<T>& row, const T* values) {
  T sum = 0;
  for (Index k = 0; k < row.length; ++k) {
    sum += row.weights[k * row.stride] * values[row.nodes != nullptr ? row.nodes[k] : k];
  }
  return sum;
}

}  // namespace

template <Wide T>
void multiword_dots(Index rows, const std::function<WeightedRow<T>(Index)>& row, const T* values,
                    Index count, T* out) {
  if (rows == 0) return;
  const MultiwordLoops loops = multiword_loops(words_for<T>());
  const SplitValues<T> split(values, count, loops.words);
  const auto load = row_loader<T>(loops.words);
  constexpr Index kTermsPerTask = 16'384;
  constexpr Index kMostLanes = 8;
  const Index rows_per_task = kMostLanes * (1 + kTermsPerTask / kMostLanes / (1 + row(0).length));
  parallel_for(rows, rows_per_task, [&](Index begin, Index end) {
    std::vector<WeightedRow<T>> own;
    Index longest = 0;
    for (Index i = begin; i < end; ++i)
      longest = std::max(longest, own.emplace_back(row(i)).length);
    const MultiwordMatrix weights(loops, loops.lanes, longest + 1);
    const MultiwordMatrix terms(loops, loops.lanes, longest);
    std::vector<std::int64_t> scales(loops.lanes);
    for (Index first = 0; first < end - begin; first += loops.lanes) {
      const auto batch = std::span(own).subspan(first, std::min(loops.lanes, end - begin - first));
      const Index length = std::ranges::max(batch, {}, &WeightedRow<T>::length).length;
      for (Index lane = 0; lane < std::ssize(batch); ++lane) {
        scales[lane] =
            load(batch[lane], split, weights.at(lane, 0), terms.at(lane, 0), loops.lanes, length);
      }
      loops.dot(weights.pack(0, 0), terms.pack(0, 0), weights.pack(0, longest), length);
      for (Index lane = 0; lane < std::ssize(batch); ++lane) {
        T& sum = out[begin + first + lane];
        if (isfinite(*weights.at(lane, longest))) {
          weights.get(lane, longest, scales[lane], sum);
        } else {
          sum = plain_dot(batch[lane], values);
        }
      }
    }
  });
}

template decltype(multiword_dots<Quad>) multiword_dots<Quad>;
template decltype(multiword_dots<Mpfr>) multiword_dots<Mpfr>;

}  // namespace radialis::detail
