#include "radialis/numeric/detail/multiword_dots.hpp"

#include <hwy/aligned_allocator.h>

#include <atomic>
#include <mutex>

#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Writes a significand from 1 to 2, and after it the binade.
template <Wide T>
void split_with_binade(const T& x, int words, double* out, Index stride) {
  const std::int64_t own = binade(x);
  split_scaled(x, own, words, out, stride);
  out[words * stride] = own == kNoBinade ? 0 : static_cast<double>(own);
}

hwy::AlignedFreeUniquePtr<double[]> aligned_doubles(Index count) {
  auto array = hwy::AllocateAligned<double>(count + 1);
  if (!array) throw std::bad_alloc();
  return array;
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

/// The rows of one task, as `gathered_dot` takes them: a strip of lanes after another, each padded
/// to its longest row.
struct PackedRows {
  template <Wide T>
  void fill(const MultiwordLoops& loops, const std::function<WeightedRow<T>(Index)>& row,
            Index begin, Index end) {
    const Index lanes = loops.lanes;
    std::vector<WeightedRow<T>> rows;
    for (Index i = begin; i < end; ++i) rows.push_back(row(i));
    rows.resize((rows.size() + lanes - 1) / lanes * lanes, {});
    starts = {0};
    for (auto first = rows.begin(); first != rows.end(); first += lanes) {
      const auto longest =
          std::ranges::max_element(first, first + lanes, {}, &WeightedRow<T>::length);
      starts.push_back(starts.back() + longest->length);
    }
    weights = aligned_doubles(starts.back() * (loops.words + 1) * lanes);
    nodes.resize(starts.back() * lanes);
    const T zero = 0;
    for (Index i = 0; i < std::ssize(rows); ++i) {
      const WeightedRow<T> own = rows[i];
      const Index lane = i % lanes;
      for (Index k = 0, term = starts[i / lanes], last = starts[i / lanes + 1]; term < last;
           ++k, ++term) {
        const bool real = k < own.length;
        split_with_binade(real ? own.weights[k * own.stride] : zero, loops.words,
                          &weights[term * (loops.words + 1) * lanes + lane], lanes);
        // The values begin with a zero, for the padding.
        nodes[term * lanes + lane] = !real ? 0 : 1 + (own.nodes != nullptr ? own.nodes[k] : k);
      }
    }
  }

  hwy::AlignedFreeUniquePtr<double[]> weights;
  std::vector<int> nodes;
  std::vector<Index> starts;
};

class KeptRows {
 public:
  std::atomic<bool> used = false;
  std::once_flag packed;
  MultiwordLoops loops{};  ///< Those that they were packed for.
  std::vector<PackedRows> tasks;
};

std::shared_ptr<KeptRows> make_kept_rows() {
  return std::make_shared<KeptRows>();
}

template <Wide T>
void multiword_dots(Index rows, const std::function<WeightedRow<T>(Index)>& row, const T* values,
                    Index count, T* out, KeptRows* kept) {
  if (rows == 0) return;
  const MultiwordLoops loops = multiword_loops(words_for<T>());
  const Index pack_size = (loops.words + 1) * loops.lanes;
  Matrix<double> split_values(loops.words + 1, 1 + count);
  split_with_binade<T>(0, loops.words, split_values.data(), 1);
  constexpr Index kTermsPerTask = 8192;
  parallel_for(count, kTermsPerTask, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      split_with_binade(values[k], loops.words, &split_values(0, 1 + k), 1);
    }
  });

  constexpr Index kMostLanes = 8;
  const Index length = row(rows / 2).length;
  const Index rows_per_task = kMostLanes * (1 + kTermsPerTask / kMostLanes / (1 + length));
  const bool repeated = kept != nullptr && kept->used.exchange(true);
  if (repeated) {
    std::call_once(kept->packed, [&] {
      if (4 * array_bytes<double>(rows, length * (loops.words + 2)) > memory_limit()) return;
      kept->tasks.resize((rows + rows_per_task - 1) / rows_per_task);
      parallel_for(rows, rows_per_task, [&](Index begin, Index end) {
        kept->tasks[begin / rows_per_task].fill(loops, row, begin, end);
      });
      kept->loops = loops;
    });
  }
  const bool packed = repeated && kept->loops.gathered_dot == loops.gathered_dot;

  parallel_for(rows, rows_per_task, [&](Index begin, Index end) {
    PackedRows fresh;
    if (!packed) fresh.fill(loops, row, begin, end);
    const PackedRows& task = packed ? kept->tasks[begin / rows_per_task] : fresh;
    Index longest = 0;
    for (std::size_t strip = 1; strip < task.starts.size(); ++strip) {
      longest = std::max(longest, task.starts[strip] - task.starts[strip - 1]);
    }
    const auto work = aligned_doubles((1 + longest) * pack_size);
    for (Index first = begin, strip = 0; first < end; first += loops.lanes, ++strip) {
      const Index start = task.starts[strip];
      loops.gathered_dot(&task.weights[start * pack_size], task.nodes.data() + start * loops.lanes,
                         split_values.data(), task.starts[strip + 1] - start, &work[pack_size],
                         work.get());
      for (Index i = first; i < std::min(first + loops.lanes, end); ++i) {
        const double* sum = &work[i - first];
        if (!isfinite(*sum)) {
          out[i] = plain_dot(row(i), values);
          continue;
        }
        const double scale = *sum == 0 ? 0 : sum[loops.pack_size()];
        join(sum, loops.lanes, loops.words, static_cast<std::int64_t>(scale), out[i]);
      }
    }
  });
}

template decltype(multiword_dots<Quad>) multiword_dots<Quad>;
template decltype(multiword_dots<Mpfr>) multiword_dots<Mpfr>;

}  // namespace radialis::detail
