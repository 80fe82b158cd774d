#pragma once

#include <bit>
#include <functional>
#include <mutex>
#include <vector>

#include "radialis/kernels/detail/kernel_parts.hpp"
#include "radialis/numeric/detail/wide_float.hpp"

namespace radialis::detail {

/// Makes a slow function quick, if it is analytic but for a singularity at 0 or to the left of it.
///
/// Each octave of `r` is cut into equal pieces. The first call on a piece samples the function at
/// its Chebyshev points, and calls interpolate those by the barycentric formula. So no value
/// depends on the calls before it. `Mpfr`, and an `r` outside the table, go to the function itself.
template <Real T>
class DyadicTable {
 public:
  /// `f(r, bits)` is good to that many bits, and varies no faster than `r^growth` or `r^-growth`.
  DyadicTable(std::function<WideFloat(const WideFloat&, long)> f, int growth)
      : f_(std::move(f)),
        per_octave_(static_cast<int>(std::bit_ceil(std::max(4U, growth / 2U)))),
        pieces_(std::same_as<T, Mpfr> ? 0 : (kHighest - kLowest + 1) * per_octave_) {}

  /// For a finite `r > 0`.
  T operator()(const T& r) const {
    if constexpr (!std::same_as<T, Mpfr>) {
      using std::frexp;
      int octave = 0;
      const int step = static_cast<int>((2 * frexp(r, &octave) - 1) * per_octave_);
      if (octave >= kLowest && octave <= kHighest) {
        Piece& piece = pieces_[(octave - kLowest) * per_octave_ + step];
        std::call_once(piece.sampled, [&] { piece.samples = sample(octave, step); });
        return interpolate(piece.samples, r);
      }
    }
    return exact(r);
  }

 private:
  /// The octaves in the table. Each takes memory, and an `r` beyond them is rare.
  static constexpr int kLowest = -60;
  static constexpr int kHighest = 15;

  struct Sample {
    T node;
    T value;
    T weight;
  };

  struct Piece {
    std::once_flag sampled;
    std::vector<Sample> samples;
  };

  [[nodiscard]] T exact(const T& r) const {
    return f_(WideFloat::exactly(r), precision_bits<T>() + 4).template rounded<T>();
  }

  [[nodiscard]] std::vector<Sample> sample(int octave, int step) const {
    // With four pieces to the octave, each degree gains four bits.
    const int degree = precision_bits<T>() / 4 + 5;
    const T width = ldexp(T(1), octave - 1) / per_octave_;
    std::vector<Sample> samples;
    for (int i = 0; i <= degree; ++i) {
      const T node = width * (per_octave_ + step + square<T>(sin(pi<T>() * i / (2 * degree))));
      const int weight = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == degree ? 1 : 2);
      samples.push_back({node, exact(node), weight * width});
    }
    return samples;
  }

  static T interpolate(const std::vector<Sample>& samples, const T& r) {
    // Rounding then touches only the deviation from the middle sample.
    const T& middle = samples[samples.size() / 2].value;
    T top = 0;
    T bottom = 0;
    for (const Sample& s : samples) {
      if (r == s.node) return s.value;
      const T share = s.weight / (r - s.node);
      top += share * (s.value - middle);
      bottom += share;
    }
    return middle + top / bottom;
  }

  std::function<WideFloat(const WideFloat&, long)> f_;
  int per_octave_;
  mutable std::vector<Piece> pieces_;
};

/// `(-1)^j f(j, r)`, for a family of functions in which `-D` lowers the order by one, and which
/// behave like `r^order` far out and like `1 + r^(2 order)` near 0.
template <Real T>
class LoweredOrders {
 public:
  LoweredOrders(const T& order, std::function<WideFloat(int, const WideFloat&, long)> f)
      : f_(std::move(f)) {
    for (int j = 0; j < kPreparedOrders; ++j) {
      tables_.emplace_back([g = f_, j](const WideFloat& r, long bits) { return g(j, r, bits); },
                           std::max(static_cast<int>(order), 2 * j));
    }
  }

  T operator()(int j, const T& r) const {
    const T value = j < kPreparedOrders
                        ? tables_[j](r)
                        : f_(j, WideFloat::exactly(r), precision_bits<T>()).template rounded<T>();
    return j % 2 == 0 ? value : -value;
  }

 private:
  std::function<WideFloat(int, const WideFloat&, long)> f_;
  std::vector<DyadicTable<T>> tables_;
};

}  // namespace radialis::detail
