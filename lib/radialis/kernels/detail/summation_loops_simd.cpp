#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <utility>

#include "radialis/kernels/detail/summation_loops.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/kernels/detail/summation_loops_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/kernels/detail/simd_radial.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE double sum_of_lanes(Lanes x) {
  return GetLane(SumOfLanes(Tag(), x));
}

/// In one pass, for a `phi` of `r^2`.
template <int Dimension, std::invocable<Lanes> Phi>
void add_fused_sums(const SourceBlock& sources, const double* targets, double* sums, Size count,
                    double factor, Phi phi) {
  for (Size i = 0; i < count; ++i) {
    Lanes x[Dimension];
    for (int axis = 0; axis < Dimension; ++axis) x[axis] = splat(targets[i * Dimension + axis]);
    Lanes sum = splat(0);
    for (Size j = 0, end = sources.count; j < end; j += kLanes) {
      const Lanes first = x[0] - load(sources.x[0] + j);
      Lanes square = first * first;
      for (int axis = 1; axis < Dimension; ++axis) {
        const Lanes difference = x[axis] - load(sources.x[axis] + j);
        square = MulAdd(difference, difference, square);
      }
      sum = MulAdd(phi(square), load(sources.weights + j), sum);
    }
    sums[i] += factor * sum_of_lanes(sum);
  }
}

template <int Dimension>
void add_polyharmonic_sums(const PairFunction& f, const SourceBlock& sources, const double* targets,
                           double* sums, Size count) {
  const Lanes unit = splat(1 / (f.function.scale[0] * f.function.scale[0]));
  const auto add = [&](double factor, auto phi) HWY_ATTR {
    add_fused_sums<Dimension>(sources, targets, sums, count, factor,
                              [&](Lanes r2) HWY_ATTR { return phi(r2 * unit); });
  };
  const int n = f.power / 2;
  if (f.power == 1) return add(f.factor, [](Lanes r2) HWY_ATTR { return root_of(r2); });
  if (f.power == 2) return add(f.factor / 2, [](Lanes r2) HWY_ATTR { return r2 * log_of(r2); });
  if (f.power % 2 == 0) {
    return add(f.factor / 2, [n](Lanes r2) HWY_ATTR { return power_of(r2, n) * log_of(r2); });
  }
  add(f.factor, [n](Lanes r2) HWY_ATTR { return power_of(r2, n) * root_of(r2); });
}

/// Calls `take(i, j, values, packs)` with the function at target `i`, and the sources from `j` on.
template <std::invocable<Size, Size, const Multiword<1>*, Size> Take>
void evaluate_pairs(const PairFunction& f, const SourceBlock& sources, const double* targets,
                    Size count, Take take) {
  const Size d = f.dimension;
  const auto work =
      hwy::AllocateAligned<double>((radial_workspace(d, f.function.forms) + kRadialPacks) * kLanes);
  if (!work) throw std::bad_alloc();
  Multiword<1>* const values = as_packs<1>(work.get());
  RadialValues<1> radial(f.function.forms, d, values + kRadialPacks);
  const Lanes unit = splat(1 / f.function.scale[0]);
  for (Size i = 0; i < count; ++i) {
    for (Size first = 0; first < sources.count; first += kRadialPacks * kLanes) {
      const Size packs = std::min(kRadialPacks, (sources.count - first + kLanes - 1) / kLanes);
      radial.place(packs, [&](Size e, Size axis) HWY_ATTR {
        const Lanes y = load(sources.x[axis] + first + e * kLanes);
        return Multiword<1>{(splat(targets[i * d + axis]) - y) * unit};
      });
      radial.evaluate(f.function.terms, values);
      take(i, first, values, packs);
    }
  }
}

void add_general_sums(const PairFunction& f, const SourceBlock& sources, const double* targets,
                      double* sums, Size count) {
  evaluate_pairs(f, sources, targets, count,
                 [&](Size i, Size j, const Multiword<1>* values, Size packs) HWY_ATTR {
                   Lanes sum = splat(0);
                   for (Size e = 0; e < packs; ++e) {
                     sum = MulAdd(values[e].word[0], load(sources.weights + j + e * kLanes), sum);
                   }
                   sums[i] += sum_of_lanes(sum);
                 });
}

/// The Chebyshev polynomials along each axis, at a few packs of points. Several packs hide the
/// latency of the sums, and share the work of adding up lanes.
class SeriesTable {
 public:
  static constexpr Size kPacks = 4;
  static constexpr Size kPoints = kPacks * kLanes;

  /// Lanes beyond `count` lie at the centre.
  SeriesTable(const SeriesLayout& layout, const SeriesCell& cell, const double* points,
              Size count) {
    const int d = layout.dimension;
    for (int slot = 0; slot < 3; ++slot) {
      std::fill_n(t_[slot][0], kPacks, splat(1));
      const int axis = slot == 2 ? d - 1 : slot;
      if (slot < 2 && axis >= d - 1) continue;
      HWY_ALIGN double x[kPoints] = {};
      for (Size i = 0; i < count; ++i) x[i] = points[i * d + axis] - cell.centre[axis];
      for (Size e = 0; e < kPacks; ++e) {
        t_[slot][1][e] = load(x + e * kLanes) / splat(cell.half_width);
      }
      for (int k = 2; k <= layout.degree; ++k) {
        for (Size e = 0; e < kPacks; ++e) {
          t_[slot][k][e] =
              MulSub(t_[slot][1][e] + t_[slot][1][e], t_[slot][k - 1][e], t_[slot][k - 2][e]);
        }
      }
    }
  }

  [[nodiscard]] Lanes before_last(const SeriesLayout::Run& run, Size e) const {
    return t_[0][run.exponents[0]][e] * t_[1][run.exponents[1]][e];
  }
  [[nodiscard]] Lanes last(int k, Size e) const { return t_[2][k][e]; }

 private:
  Lanes t_[3][kMostSeriesDegree + 1][kPacks];
};

}  // namespace

void add_block_sums_lanes(const PairFunction& f, const SourceBlock& sources, const double* targets,
                          double* sums, Size count) {
  const auto add = f.power == 0       ? add_general_sums
                   : f.dimension == 1 ? add_polyharmonic_sums<1>
                   : f.dimension == 2 ? add_polyharmonic_sums<2>
                                      : add_polyharmonic_sums<3>;
  add(f, sources, targets, sums, count);
}

void fill_block_entries_lanes(const PairFunction& f, const SourceBlock& sources,
                              const double* targets, Size count, double* entries, Size stride) {
  evaluate_pairs(f, sources, targets, count,
                 [&](Size i, Size j, const Multiword<1>* values, Size packs) HWY_ATTR {
                   for (Size e = 0; e < packs; ++e) {
                     StoreU(values[e].word[0], Tag(), entries + i * stride + j + e * kLanes);
                   }
                 });
}

void add_stored_sums_lanes(const double* entries, const double* weights, Size size, double* sums,
                           Size count) {
  for (Size i = 0; i < count; ++i, entries += size) {
    Lanes sum = splat(0);
    for (Size j = 0; j < size; j += kLanes) sum = MulAdd(load(entries + j), load(weights + j), sum);
    sums[i] += sum_of_lanes(sum);
  }
}

void transform_lines_lanes(const std::vector<std::vector<int>>& lines, const double* a,
                           double* series) {
  constexpr Size kStride = kMostSeriesDegree + 1;
  HWY_ALIGN double old[kStride];
  HWY_ALIGN double fresh[kStride];
  for (const std::vector<int>& line : lines) {
    const Size n = std::ssize(line);
    for (Size j = 0; j < n; ++j) old[j] = series[line[j]];
    for (Size k = 0; k < n; k += 2 * kLanes) {
      Lanes first = splat(0);
      Lanes second = splat(0);
      for (Size j = 0; j < n; ++j) {
        first = MulAdd(load(a + j * kStride + k), splat(old[j]), first);
        second = MulAdd(load(a + j * kStride + k + kLanes), splat(old[j]), second);
      }
      Store(first, Tag(), fresh + k);
      Store(second, Tag(), fresh + k + kLanes);
    }
    for (Size j = 0; j < n; ++j) series[line[j]] = fresh[j];
  }
}

void add_moments_lanes(const SeriesLayout& layout, const SeriesCell& cell, const double* sources,
                       const double* weights, Size count, double* moments) {
  constexpr Size kPacks = SeriesTable::kPacks;
  for (Size first = 0; first < count; first += SeriesTable::kPoints) {
    const Size now = std::min(SeriesTable::kPoints, count - first);
    const SeriesTable table(layout, cell, sources + first * layout.dimension, now);
    HWY_ALIGN double c[SeriesTable::kPoints] = {};
    std::copy_n(weights + first, now, c);
    double* moment = moments;
    for (const SeriesLayout::Run& run : layout.runs) {
      Lanes factors[kPacks];
      for (Size e = 0; e < kPacks; ++e) {
        factors[e] = load(c + e * kLanes) * table.before_last(run, e);
      }
      for (int k = 0; k < run.length; ++k) {
        Lanes sum = factors[0] * table.last(k, 0);
        for (Size e = 1; e < kPacks; ++e) sum = MulAdd(factors[e], table.last(k, e), sum);
        *moment++ += sum_of_lanes(sum);
      }
    }
  }
}

void add_series_values_lanes(const SeriesLayout& layout, const SeriesCell& cell,
                             const double* series, const double* targets, double* sums,
                             Size count) {
  constexpr Size kPacks = SeriesTable::kPacks;
  for (Size first = 0; first < count; first += SeriesTable::kPoints) {
    const Size now = std::min(SeriesTable::kPoints, count - first);
    const SeriesTable table(layout, cell, targets + first * layout.dimension, now);
    HWY_ALIGN double values[SeriesTable::kPoints] = {};
    const double* coefficient = series;
    for (const SeriesLayout::Run& run : layout.runs) {
      Lanes parts[kPacks];
      std::fill_n(parts, kPacks, splat(0));
      for (int k = 0; k < run.length; ++k) {
        const Lanes a = splat(*coefficient++);
        for (Size e = 0; e < kPacks; ++e) parts[e] = MulAdd(a, table.last(k, e), parts[e]);
      }
      for (Size e = 0; e < kPacks; ++e) {
        as_lanes(values)[e] = MulAdd(parts[e], table.before_last(run, e), as_lanes(values)[e]);
      }
    }
    for (Size i = 0; i < now; ++i) sums[first + i] += values[i];
  }
}

void multiply_strips_lanes(const StripMatrix& a, const double* x, double* y) {
  // Twelve sums, three operands and a factor fill the 16 registers of AVX2.
  constexpr Size kRows = StripMatrix::kRows, kBatch = StripMatrix::kBatch, kPacks = 3;
  static_assert(kBatch % (kPacks * kLanes) == 0);
  for (Size strip = 0; strip + 1 < std::ssize(a.starts); ++strip) {
    for (Size first = 0; first < kBatch; first += kPacks * kLanes) {
      Lanes sums[kRows][kPacks];
      for (auto& row : sums) std::fill_n(row, kPacks, splat(0));
      for (Size k = a.starts[strip], end = a.starts[strip + 1]; k < end; ++k) {
        const double* operands = x + a.columns[k] * kBatch + first;
        for (Size r = 0; r < kRows; ++r) {
          const Lanes entry = splat(a.values[k * kRows + r]);
          for (Size e = 0; e < kPacks; ++e) {
            sums[r][e] = MulAdd(entry, load(operands + e * kLanes), sums[r][e]);
          }
        }
      }
      for (Size r = 0; r < kRows; ++r) {
        for (Size e = 0; e < kPacks; ++e) {
          Store(sums[r][e], Tag(), y + (strip * kRows + r) * kBatch + first + e * kLanes);
        }
      }
    }
  }
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(add_block_sums_lanes);
HWY_EXPORT(fill_block_entries_lanes);
HWY_EXPORT(add_stored_sums_lanes);
HWY_EXPORT(transform_lines_lanes);
HWY_EXPORT(add_moments_lanes);
HWY_EXPORT(add_series_values_lanes);
HWY_EXPORT(multiply_strips_lanes);

void add_block_sums(const PairFunction& f, const SourceBlock& sources, const double* targets,
                    std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(add_block_sums_lanes)(f, sources, targets, sums.data(), std::ssize(sums));
}

void fill_block_entries(const PairFunction& f, const SourceBlock& sources, const double* targets,
                        std::ptrdiff_t count, double* entries, std::ptrdiff_t stride) {
  HWY_DYNAMIC_DISPATCH(fill_block_entries_lanes)(f, sources, targets, count, entries, stride);
}

void add_stored_sums(const double* entries, std::span<const double> weights,
                     std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(add_stored_sums_lanes)
  (entries, weights.data(), std::ssize(weights), sums.data(), std::ssize(sums));
}

void transform_lines(const std::vector<std::vector<int>>& lines, const double* a, double* series) {
  HWY_DYNAMIC_DISPATCH(transform_lines_lanes)(lines, a, series);
}

void add_moments(const SeriesLayout& layout, const SeriesCell& cell, const double* sources,
                 std::span<const double> weights, double* moments) {
  HWY_DYNAMIC_DISPATCH(add_moments_lanes)
  (layout, cell, sources, weights.data(), std::ssize(weights), moments);
}

void add_series_values(const SeriesLayout& layout, const SeriesCell& cell, const double* series,
                       const double* targets, std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(add_series_values_lanes)
  (layout, cell, series, targets, sums.data(), std::ssize(sums));
}

void multiply_strips(const StripMatrix& a, const double* x, double* y) {
  HWY_DYNAMIC_DISPATCH(multiply_strips_lanes)(a, x, y);
}

}  // namespace radialis::detail
#endif
