#include "radialis/numeric/detail/wide_product.hpp"

#include <atomic>

#include "radialis/numeric/detail/in_place.hpp"
#include "radialis/numeric/detail/modular_product.hpp"
#include "radialis/numeric/detail/multiword_dots.hpp"
#include "radialis/numeric/detail/multiword_matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

template <Wide T>
using RowsOf = std::function<WeightedRow<T>(Index)>;

/// Scales each row and column by its largest entry, and converts each entry once. False if another
/// is then so small that its products would underflow.
template <Wide T>
bool multiply_in_strips(const RowsOf<T>& row, const Matrix<T>& b, Matrix<T>& c) {
  const MultiwordLoops loops = multiword_loops(words_for<T>());
  const Index inner = b.rows();
  std::atomic<bool> in_range = true;
  const auto convert = [&](const WeightedRow<T>& line, double* out, Index step, Index stride) {
    const std::int64_t scale = largest_binade(line.weights, inner, line.stride);
    for (Index k = 0; k < inner; ++k) {
      const T& x = line.weights[k * line.stride];
      if (!split_scaled(x, scale, loops.words, out + k * step, stride)) in_range = false;
    }
    return scale;
  };
  Matrix<double> columns(inner * loops.words, b.cols());
  std::vector<std::int64_t> column_scales(b.cols());
  constexpr Index kLinesPerTask = 16;
  parallel_for(b.cols(), kLinesPerTask, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      column_scales[j] = convert({&b(0, j), inner}, &columns(0, j), loops.words, 1);
    }
  });
  parallel_for(c.rows(), kLinesPerTask, [&](Index begin, Index end) {
    const MultiwordMatrix a(loops, end - begin, inner);
    const MultiwordMatrix negated(loops, end - begin, b.cols());
    std::vector<std::int64_t> scales;
    for (Index i = begin; i < end; ++i) {
      scales.push_back(convert(row(i), a.at(i - begin, 0), loops.pack_size(), loops.lanes));
    }
    for (Index j = 0; j < b.cols() && in_range; ++j) {
      for (Index strip = 0; strip < a.strips(); ++strip) {
        double* sum = negated.pack(strip, j);
        loops.subtract_multiples(sum, a.pack(strip, 0), &columns(0, j), inner);
        std::transform(sum, sum + loops.pack_size(), sum, std::negate());
      }
      for (Index i = begin; i < end; ++i) {
        negated.get(i - begin, j, scales[i - begin] + column_scales[j], c(i, j));
      }
    }
  });
  return in_range;
}

}  // namespace

template <Wide T>
void subtract_block_product(Block<T> c, const ConstBlock<T>& a, const ConstBlock<T>& b) {
  if constexpr (std::same_as<T, Mpfr>) {
    if (residues_pay(c.rows(), a.cols(), c.cols())) return subtract_modular_product(c, a, b);
  }
  constexpr Index kProductsPerTask = 2048;
  parallel_for(c.size(), 1 + kProductsPerTask / a.cols(), [&](Index begin, Index end) {
    T scratch = 0;
    for (Index entry = begin; entry < end; ++entry) {
      const Index i = entry % c.rows();
      const Index j = entry / c.rows();
      for (Index k = 0; k < a.cols(); ++k) {
        subtract_product(c(i, j), a.coeffRef(i, k), b.coeffRef(k, j), scratch);
      }
    }
  });
}

template <Wide T>
Matrix<T> wide_product(const Matrix<T>& a, bool transposed, const Matrix<T>& b) {
  const Index rows = transposed ? a.cols() : a.rows();
  if (a.size() == 0 || b.size() == 0) return Matrix<T>::Zero(rows, b.cols());
  // The cost of a multiword product grows with the cube of the words, that of residues linearly.
  const Index words = words_for<T>();
  if (words == 0 ||
      (words > 3 && std::min({rows, b.rows(), b.cols()}) * words * words * words > 12'000)) {
    Matrix<T> c = Matrix<T>::Zero(rows, b.cols());
    transposed ? subtract_block_product<T>(c, Matrix<T>(a.transpose()), b)
               : subtract_block_product<T>(c, a, b);
    for (T& entry : c.reshaped()) entry = 0 - entry;
    return c;
  }
  const RowsOf<T> row = [&](Index i) -> WeightedRow<T> {
    if (transposed) return {&a(0, i), b.rows()};
    return {.weights = &a(i, 0), .length = b.rows(), .stride = rows};
  };
  Matrix<T> c(rows, b.cols());
  if (b.cols() > 1 && multiply_in_strips(row, b, c)) return c;
  for (Index j = 0; j < b.cols(); ++j) multiword_dots<T>(rows, row, &b(0, j), b.rows(), &c(0, j));
  return c;
}

template decltype(subtract_block_product<Quad>) subtract_block_product<Quad>;
template decltype(subtract_block_product<Mpfr>) subtract_block_product<Mpfr>;
template decltype(wide_product<Quad>) wide_product<Quad>;
template decltype(wide_product<Mpfr>) wide_product<Mpfr>;

}  // namespace radialis::detail
