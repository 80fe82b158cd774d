#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "radialis/kernels/detail/radial_form.hpp"

// The vectorised loops of a fast sum, in up to three dimensions. Points follow each other in
// memory. No entry of a result depends on the others that are computed with it.

namespace radialis::detail {

/// Sources with their weights, axis by axis.
struct SourceBlock {
  static constexpr std::ptrdiff_t kCapacity = 384;
  /// Entries from `count` up to a multiple of this repeat a source, with the weight 0.
  static constexpr std::ptrdiff_t kPadding = 8;

  alignas(64) double x[3][kCapacity];
  alignas(64) double weights[kCapacity];
  std::ptrdiff_t count = 0;
};

struct PairFunction {
  int dimension;
  LaneDerivative function;
  /// If positive, the function is `factor` times the polyharmonic one of this power.
  int power = 0;
  double factor = 0;
};

/// `sums[i] += sum_j c_j f(x_i - y_j)`, which is NaN where `f` has no value.
void add_block_sums(const PairFunction& f, const SourceBlock& sources, const double* targets,
                    std::span<double> sums);

/// Writes `f(x_i - y_j)` at `entries + i * stride + j`. It may also write those of the padding.
void fill_block_entries(const PairFunction& f, const SourceBlock& sources, const double* targets,
                        std::ptrdiff_t count, double* entries, std::ptrdiff_t stride);

/// `sums[i] += sum_j entries[i * size + j] weights[j]`, for a `size` of the weights that is a
/// multiple of `SourceBlock::kPadding`.
void add_stored_sums(const double* entries, std::span<const double> weights,
                     std::span<double> sums);

/// The highest degree of a Chebyshev series.
inline constexpr int kMostSeriesDegree = 63;

/// The products `T_alpha` of Chebyshev polynomials with `|alpha| <= degree`, in runs along the last
/// axis.
struct SeriesLayout {
  struct Run {
    std::array<int, 2> exponents;  ///< Along the axes before the last; 0 where there is none.
    int length;
  };

  int dimension;
  int degree;
  std::vector<Run> runs;
};

/// A series is in the coordinates `(x - centre) / half_width`.
struct SeriesCell {
  std::array<double, 3> centre;
  double half_width;
};

/// `moments[alpha] += sum_j c_j T_alpha(y_j)`.
void add_moments(const SeriesLayout& layout, const SeriesCell& cell, const double* sources,
                 std::span<const double> weights, double* moments);

/// `sums[i] += sum_alpha series[alpha] T_alpha(x_i)`.
void add_series_values(const SeriesLayout& layout, const SeriesCell& cell, const double* series,
                       const double* targets, std::span<double> sums);

/// Multiplies the entries of the `series` along each of the `lines` by the leading block of `a`,
/// whose columns have `kMostSeriesDegree + 1` entries.
void transform_lines(const std::vector<std::vector<int>>& lines, const double* a, double* series);

/// A sparse matrix in strips of rows. A strip has a list of columns, and `kRows` values for each.
struct StripMatrix {
  static constexpr int kRows = 4;
  /// How many vectors a product takes.
  static constexpr int kBatch = 24;

  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
};

/// `y = a x`. Both are aligned, and have `kBatch` entries in a row.
void multiply_strips(const StripMatrix& a, const double* x, double* y);

}  // namespace radialis::detail
