#pragma once

#include <array>
#include <cstddef>

// A multiword number is an unevaluated sum of a few doubles, its words, each about 53 bits below
// the one before (Priest 1991). A pack holds one such number per SIMD lane: first the leading words
// of all lanes, then the second words, and so on. This header stays clear of Eigen and Boost, since
// the SIMD code that includes it is compiled once per instruction set.

namespace radialis::detail {

/// The numbers of words that are compiled.
inline constexpr std::array kWordCounts{3, 4, 5, 7, 9};
inline constexpr int kMostWords = kWordCounts.back();

/// The bits of each word that long sums and the elementary functions keep.
inline constexpr int kBitsPerWord = 49;

/// A product of two numbers within `2^(+-kOperandRange)` loses no word to underflow or overflow.
inline constexpr int kOperandRange = 280;
inline constexpr int kProductRange = 2 * kOperandRange;

/// One number for all lanes. A `double` is its first word.
using Words = std::array<double, kMostWords>;

/// The fewest words that hold so many bits. 0 if none do, or if the instruction set in use has no
/// fused multiply-add.
int words_for_bits(int bits);

/// Each keeps `kBitsPerWord` bits a word: a sum of its larger operand, the others of their result.
/// Those give NaN outside their domain, and where an operand or the result leaves `kProductRange`.
enum class MultiwordOperation { kAdd, kMultiply, kReciprocal, kRoot, kLogarithm, kExponential };

/// Loops over aligned packs, for one instruction set and one number of words.
struct MultiwordLoops {
  [[nodiscard]] std::ptrdiff_t pack_size() const { return lanes * words; }

  std::ptrdiff_t lanes;
  int words;
  /// `out[k] = operation(a[k], b[k])`. A function of one argument does not read `b`.
  void (*apply)(MultiwordOperation operation, const double* a, const double* b, double* out,
                std::ptrdiff_t count);
  /// `out = sum_k a[k] b[k]`, which may replace an operand. Like the next, it checks no range.
  void (*dot)(const double* a, const double* b, double* out, std::ptrdiff_t count);
  /// `x -= sum_k packs[k] numbers[k]`, where each of the `numbers` is a run of `words` doubles.
  void (*subtract_multiples)(double* x, const double* packs, const double* numbers,
                             std::ptrdiff_t count);
  /// `out = sum_k weights[k] values[nodes[k]]`, with a node per lane. Here each number has one more
  /// word, the binade that scales it, so that no exponent is out of range. Each of the `values` is
  /// a run of doubles. `work` has room for as many packs as `weights`.
  void (*gathered_dot)(const double* weights, const int* nodes, const double* values,
                       std::ptrdiff_t count, double* work, double* out);
};

/// For a positive result of `words_for_bits`.
MultiwordLoops multiword_loops(int words);

}  // namespace radialis::detail
