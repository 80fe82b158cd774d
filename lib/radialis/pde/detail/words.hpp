#pragma once

#include <string>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"

// Numbers as runs of doubles, without loss: how checkpoints store them. A `double` is its own word.
// Any other is its binary exponent, and then its significand in signed pieces of 48 bits.

namespace radialis::detail {

inline constexpr int kBitsPerStoredWord = 48;

template <Real T>
Index words_per_number() {
  return std::same_as<T, double>
             ? 1
             : 1 + (precision_bits<T>() + kBitsPerStoredWord - 1) / kBitsPerStoredWord;
}

/// The words of each column of `numbers`, which must be finite.
template <Real T>
Matrix<double> to_stored_words(const Matrix<T>& numbers) {
  if constexpr (std::same_as<T, double>) {
    return numbers;
  } else {
    using std::frexp, std::trunc;
    const Index count = words_per_number<T>();
    Matrix<double> words(count * numbers.rows(), numbers.cols());
    for (Index i = 0; i < numbers.size(); ++i) {
      int exponent = 0;
      T rest = frexp(numbers(i), &exponent);
      words(count * i) = exponent;
      for (Index k = 1; k < count; ++k) {
        rest = ldexp(rest, kBitsPerStoredWord);
        const T piece = trunc(rest);
        words(count * i + k) = to_double(piece);
        rest -= piece;
      }
    }
    return words;
  }
}

template <Real T>
Matrix<T> from_stored_words(const Matrix<double>& words) {
  if constexpr (std::same_as<T, double>) {
    return words;
  } else {
    const Index count = words_per_number<T>();
    Matrix<T> numbers(words.rows() / count, words.cols());
    for (Index i = 0; i < numbers.size(); ++i) {
      T sum = 0;
      for (Index k = count - 1; k > 0; --k) {
        sum = ldexp(T(sum + T(words(count * i + k))), -kBitsPerStoredWord);
      }
      numbers(i) = ldexp(sum, static_cast<int>(words(count * i)));
    }
    return numbers;
  }
}

/// A text that tells `x` from every other number, in any locale.
template <Real T>
std::string spelt(const T& x) {
  if (!isfinite(x)) return fmt::format("{}", to_double(x));
  const Matrix<double> words = to_stored_words<T>(Matrix<T>::Constant(1, 1, x));
  std::string text;
  for (Index k = 0; k < words.size(); ++k) text += fmt::format("{}{}", k > 0 ? ":" : "", words(k));
  return text;
}

}  // namespace radialis::detail
