// Every operation on multiword numbers against MPFR, on each instruction set.

#include "radialis/numeric/detail/multiword_matrix.hpp"
#include "support/wide.hpp"

namespace radialis::detail {
namespace {

using Operation = MultiwordOperation;

/// Exact for any sum of doubles.
constexpr long kExactBits = 2400;

WideFloat of_double(double x) {
  return WideFloat::exactly(x).with_bits(kExactBits);
}

/// Makes numbers of `words` words, and takes them through the loops.
class Bench {
 public:
  explicit Bench(int words) : loops(multiword_loops(words)), random(words) {}

  /// Of the size `2^exponent`. Its words are random, or all ones, or nearly all zeros.
  WideFloat number(int exponent) {
    WideFloat x = of_double(1);
    const Index pattern = random.below(6);
    const int bits = 53 * loops.words - 1;
    if (pattern == 0) x = of_double(2) - power(-1 - random.below(bits));
    if (pattern == 1) x = x + power(-1 - random.below(bits));
    for (int l = 0; l < loops.words && pattern > 1; ++l) {
      x = x + of_double(random.uniform<double>()) * power(-53 * l);
    }
    return held(x * power(exponent));
  }

  WideFloat signed_number(int exponent) { return number(exponent) * (2 * random.below(2) - 1); }

  int exponent(int most) { return static_cast<int>(random.below(2 * most + 1)) - most; }

  static WideFloat power(Index exponent) { return pow(of_double(2), exponent); }

  /// Rounded to what the words hold exactly.
  [[nodiscard]] WideFloat held(const WideFloat& x) const {
    return x.with_bits(53 * loops.words).with_bits(kExactBits);
  }

  /// A column. Its words are the nearest to what is left, or cut off as `split` cuts them.
  MultiwordMatrix packed(const std::vector<WideFloat>& numbers) {
    MultiwordMatrix column(loops, std::ssize(numbers), 1);
    for (Index i = 0; i < column.rows(); ++i) {
      const mpfr_rnd_t rounding = random.below(2) == 0 ? MPFR_RNDN : MPFR_RNDZ;
      WideFloat rest = numbers[i];
      Words words;
      for (int l = 0; l < loops.words; ++l) {
        words[l] = mpfr_get_d(rest.data(), rounding);
        rest = rest - of_double(words[l]);
      }
      column.write(i, 0, words.data());
    }
    return column;
  }

  /// Expects an error of under `2^-kBitsPerWord` a word times `size`, and each word to lie well
  /// below the first.
  void expect_near(const MultiwordMatrix& found, Index i, const WideFloat& expected,
                   const WideFloat& size) const {
    Words words;
    found.read(i, 0, words.data());
    WideFloat sum = of_double(0);
    for (int l = 0; l < loops.words; ++l) {
      ASSERT_LE(std::abs(words[l]), std::ldexp(std::abs(words[0]), -50 * l)) << "entry " << i;
      sum = sum + of_double(words[l]);
    }
    const WideFloat error = modulus(sum - expected);
    ASSERT_FALSE(modulus(size) * power(-kBitsPerWord * loops.words) < error)
        << "entry " << i << " keeps " << size.exponent() - error.exponent() << " bits";
  }

  MultiwordMatrix applied(Operation operation, const std::vector<WideFloat>& a,
                          const std::vector<WideFloat>& b) {
    MultiwordMatrix out(loops, std::ssize(a), 1);
    loops.apply(operation, packed(a).pack(0, 0), packed(b).pack(0, 0), out.pack(0, 0),
                out.strips());
    return out;
  }

  /// Expects the function to keep its relative accuracy on all `arguments`.
  void expect_function(Operation operation, const std::vector<WideFloat>& arguments,
                       const std::function<WideFloat(const WideFloat&)>& f) {
    const MultiwordMatrix found = applied(operation, arguments, arguments);
    for (Index i = 0; i < found.rows(); ++i) {
      const WideFloat expected = f(arguments[i].with_bits(53 * loops.words + 64));
      expect_near(found, i, expected, expected);
    }
  }

  MultiwordLoops loops;
  Random random;
};

void for_each_multiword(const std::function<void(Bench&)>& check) {
  on_each_instruction_set([&] {
    for (const int words : kWordCounts) {
      if (words_for_bits(1) == 0) return;
      SCOPED_TRACE(fmt::format("{} words", words));
      Bench bench(words);
      check(bench);
    }
  });
}

constexpr int kTrials = 400;

TEST(Multiword, AddsAcrossAnyGapAndAnyCancellation) {
  for_each_multiword([](Bench& bench) {
    std::vector<WideFloat> a;
    std::vector<WideFloat> b;
    for (int trial = 0; trial < kTrials; ++trial) {
      const int exponent = bench.exponent(kOperandRange);
      const auto gap = static_cast<int>(bench.random.below(53 * bench.loops.words + 20));
      a.push_back(bench.signed_number(exponent));
      const WideFloat small = bench.signed_number(exponent - gap * (trial % 4 > 0));
      b.push_back(trial % 2 == 0 ? bench.held(small - a.back()) : small);
      for (WideFloat* x : {&a.back(), &b.back()}) {
        if (trial % 3 > 0) *x = bench.held(x->with_bits(kBitsPerWord * bench.loops.words));
      }
    }
    b.back() = -a.back();
    const MultiwordMatrix sums = bench.applied(Operation::kAdd, a, b);
    for (int i = 0; i < kTrials; ++i) {
      // The bits that a scalar type has leave room to subtract near numbers exactly.
      const WideFloat size = i % 3 > 0 ? a[i] + b[i] : std::max(modulus(a[i]), modulus(b[i]));
      bench.expect_near(sums, i, a[i] + b[i], size);
    }
  });
}

TEST(Multiword, MultipliesOverTheWholeRange) {
  for_each_multiword([](Bench& bench) {
    std::vector<WideFloat> a{of_double(0)};
    std::vector<WideFloat> b{bench.number(0)};
    for (int trial = 1; trial < kTrials; ++trial) {
      const int extreme = trial % 2 == 0 ? kOperandRange - 1 : -kOperandRange;
      a.push_back(bench.signed_number(trial < 40 ? extreme : bench.exponent(kOperandRange)));
      b.push_back(bench.signed_number(trial < 40 ? extreme : bench.exponent(kOperandRange)));
    }
    const MultiwordMatrix products = bench.applied(Operation::kMultiply, a, b);
    for (int i = 0; i < kTrials; ++i) bench.expect_near(products, i, a[i] * b[i], a[i] * b[i]);
  });
}

TEST(Multiword, HasReciprocalsRootsAndLogarithms) {
  for_each_multiword([](Bench& bench) {
    std::vector<WideFloat> x{of_double(1), of_double(4), Bench::power(-kProductRange),
                             Bench::power(kProductRange)};
    for (int trial = 0; trial < kTrials; ++trial) {
      x.push_back(bench.number(bench.exponent(trial % 2 == 0 ? kProductRange - 1 : 1)));
      // Near 1 a logarithm cancels, and at these steps it moves on in its tables.
      const WideFloat step =
          of_double(bench.exponent(60)) * Bench::power(trial % 2 == 0 ? -8 : -15);
      x.push_back(bench.held(1 + step * (trial % 3 > 0) +
                             bench.signed_number(-2 - bench.random.below(53 * bench.loops.words))));
    }
    bench.expect_function(Operation::kRoot, x, [](const WideFloat& y) { return sqrt(y); });
    bench.expect_function(Operation::kLogarithm, x,
                          [](const WideFloat& y) { return y.apply(mpfr_log); });
    for (std::size_t i = 0; i < x.size(); i += 3) x[i] = -x[i];
    bench.expect_function(Operation::kReciprocal, x, [](const WideFloat& y) { return 1 / y; });
    bench.expect_function(Operation::kRoot, {of_double(0)}, [](const WideFloat& y) { return y; });
  });
}

TEST(Multiword, HasExponentials) {
  for_each_multiword([](Bench& bench) {
    const WideFloat log_two = of_double(2).apply(mpfr_log);
    std::vector<WideFloat> x{of_double(0), of_double(-387), of_double(387)};
    for (int trial = 0; trial < kTrials; ++trial) {
      x.push_back(bench.signed_number(7 - bench.random.below(trial % 2 == 0 ? 12 : 500)));
      // The reduction cancels all of these.
      x.push_back(bench.held(log_two * bench.exponent(500) / (trial % 2 == 0 ? 1 : 1 << 14)));
    }
    bench.expect_function(Operation::kExponential, x, [](const WideFloat& y) { return exp(y); });
  });
}

TEST(Multiword, GivesNaNAndNoWrongNumberOutsideItsRange) {
  for_each_multiword([](Bench& bench) {
    const auto expect_nan = [&](Operation operation, const std::vector<double>& arguments) {
      std::vector<WideFloat> x;
      x.reserve(arguments.size());
      for (const double each : arguments) x.push_back(of_double(each));
      const MultiwordMatrix found = bench.applied(operation, x, x);
      for (Index i = 0; i < found.rows(); ++i) {
        EXPECT_TRUE(std::isnan(*found.at(i, 0)))
            << static_cast<int>(operation) << " of " << arguments[i];
      }
    };
    const double nan = std::nan("");
    expect_nan(Operation::kAdd, {nan, 1e308});
    expect_nan(Operation::kMultiply, {nan, 1e-90, -1e-200, 1e200});
    expect_nan(Operation::kReciprocal, {nan, 0, 1e-200, -1e200});
    expect_nan(Operation::kRoot, {nan, -1, 1e-200, 1e200});
    expect_nan(Operation::kLogarithm, {nan, 0, -1, 1e-200, 1e200, 1e-320});
    expect_nan(Operation::kExponential, {nan, -400, 400, -1e300, 1e18});
  });
}

TEST(Multiword, SumsManyProductsThatCancel) {
  for_each_multiword([](Bench& bench) {
    const MultiwordLoops& loops = bench.loops;
    for (const Index count : {1, 2, 17, 600}) {
      // Terms of one sign make the levels grow fastest. The start takes them all away again.
      MultiwordMatrix a(loops, loops.lanes, count);
      MultiwordMatrix b(loops, loops.lanes, count);
      std::vector<double> numbers(count * loops.words);
      std::vector<WideFloat> sums(loops.lanes, of_double(0));
      const int exponent = bench.exponent(kOperandRange - 10);
      for (Index k = 0; k < count; ++k) {
        const WideFloat factor = bench.number(exponent + bench.exponent(4));
        bench.packed({factor}).read(0, 0, &numbers[k * loops.words]);
        std::vector<WideFloat> column;
        for (Index lane = 0; lane < loops.lanes; ++lane) {
          column.push_back(bench.number(exponent));
          sums[lane] = sums[lane] + column.back() * factor;
          b.write(lane, k, &numbers[k * loops.words]);
        }
        std::copy_n(bench.packed(column).pack(0, 0), loops.pack_size(), a.pack(0, k));
      }
      const MultiwordMatrix dots(loops, loops.lanes, 1);
      loops.dot(a.pack(0, 0), b.pack(0, 0), dots.pack(0, 0), count);
      std::vector<WideFloat> starts;
      starts.reserve(sums.size());
      for (const WideFloat& sum : sums) {
        starts.push_back(sum.with_bits(2 + bench.random.below(53 * loops.words - 1)));
      }
      const MultiwordMatrix rests = bench.packed(starts);
      loops.subtract_multiples(rests.pack(0, 0), a.pack(0, 0), numbers.data(), count);
      for (Index lane = 0; lane < loops.lanes; ++lane) {
        bench.expect_near(dots, lane, sums[lane], sums[lane]);
        bench.expect_near(rests, lane, starts[lane] - sums[lane], sums[lane]);
      }
    }
  });
}

TEST(Multiword, ConvertsExactlyAndRoundsToNearest) {
  in_wide_precisions(
      []<Real T>() {
        const int words = std::same_as<T, Quad> ? 3 : (precision_bits<T>() + 52) / 53;
        Random random(1);
        for (int trial = 0; trial < 300; ++trial) {
          const int scale = static_cast<int>(random.below(30'000)) - 15'000;
          const T x =
              ldexp(full_random<T>(random), scale + static_cast<int>(random.below(400)) - 200);
          Words parts;
          ASSERT_TRUE(split_scaled(x, scale, words, parts.data(), 1));
          T back = 0;
          join(parts.data(), 1, words, scale, back);
          ASSERT_EQ(back, x);
          // Words of either sign, with bits below the last place.
          WideFloat sum = of_double(parts[0] = std::ldexp(random.below(2) * 2 - 1.0, 7));
          for (int l = 1; l < words; ++l) {
            parts[l] = std::ldexp(random.uniform(-1.0, 1.0), 7 - 52 * l);
            sum = sum + of_double(parts[l]);
          }
          join(parts.data(), 1, words, 0, back);
          ASSERT_LE(roundings_off(back, sum, Bench::power(sum.exponent() - 1)), 0.501);
        }
        for (const T& x : {infinity<T>(), T(std::nan("")), ldexp(T(1), 300), ldexp(T(1), -300),
                           ldexp(T(1), -5000)}) {
          EXPECT_TRUE(std::isnan(to_words(x)[0])) << to_double(x);
        }
        EXPECT_EQ(to_words(T(0)), Words{});
      },
      {40, 57, 77, 100, 131});
}

}  // namespace
}  // namespace radialis::detail
