#include "radialis/numeric/precision.hpp"

#include <atomic>
#include <latch>
#include <set>
#include <thread>

#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"
#include "support/threads.hpp"

namespace radialis {
namespace {

constexpr bool kPerThread = detail::PrecisionPerThread<Mpfr::backend_type>;

/// The digits that a new number gets on this thread.
int digits_in_use() {
  return static_cast<int>((Mpfr(1) / 3).precision());
}

TEST(Quad, HasTheDigitsAndRangeOfBinary128) {
  EXPECT_EQ(precision_bits<Quad>(), 113);
  EXPECT_EQ(precision_digits<Quad>(), 33);
  EXPECT_GT(1 + epsilon<Quad>(), 1);
  EXPECT_EQ(1 + epsilon<Quad>() / 2, 1);
  EXPECT_TRUE(isfinite(ldexp(Quad(1), 16383)));
  EXPECT_FALSE(isfinite(ldexp(Quad(1), 16383) * 2));
}

TEST(Quad, FunctionsHoldTheirDigitsAtLargeArguments) {
  const ScopedDigits scope(60);
  const auto expect_close = [](const auto& f) {
    const Quad wide(f(Mpfr(10001)).str(50));
    EXPECT_LE(abs(f(Quad(10001)) / wide - 1), 2 * epsilon<Quad>());
  };
  expect_close([](const auto& x) { return exp(-x); });
  expect_close([](const auto& x) { return log(x); });
  expect_close([](const auto& x) { return sin(x); });
  expect_close([](const auto& x) { return cos(x); });
  expect_close([](const auto& x) { return tan(x); });
  expect_close([](const auto& x) { return pow(x, x / 16); });
  EXPECT_EQ(exp(-infinity<Quad>()), 0);
  EXPECT_EQ(log(Quad(0)), -infinity<Quad>());
}

TEST(ScopedDigits, ReachesWorkersThatRanAtOtherDigits) {
  const ScopedDigits outer(30);
  EXPECT_EQ(on_each_worker(digits_in_use), std::set{30});
  {
    const ScopedDigits inner(200);
    EXPECT_EQ(on_each_worker(digits_in_use), std::set{200});
    EXPECT_EQ(on_each_worker(precision_digits<Mpfr>), std::set{200});
  }
  EXPECT_EQ(on_each_worker(digits_in_use), std::set{30});
}

TEST(ScopedDigits, ReachesTheUsersOwnOpenMpLoop) {
  for (const int digits : {30, 200}) {
    const ScopedDigits scope(digits);
    std::atomic<int> right = 0;
#pragma omp parallel for schedule(static, 1)
    for (int k = 0; k < 64; ++k) right += digits_in_use() == digits ? 1 : 0;
    EXPECT_EQ(right, 64);
  }
}

TEST(ScopedDigits, ReachesAThreadThatStartsInside) {
  const ScopedDigits scope(70);
  std::thread([] { EXPECT_EQ(on_each_worker(digits_in_use), std::set{70}); }).join();
}

TEST(ScopedDigits, AnOlderThreadRepeatsIt) {
  std::latch started(1), changed(1);
  std::thread older([&] {
    on_each_worker(digits_in_use);
    started.count_down();
    changed.wait();
    const ScopedDigits same(90);
    EXPECT_EQ(on_each_worker(digits_in_use), std::set{90});
  });
  started.wait();
  const ScopedDigits scope(90);
  changed.count_down();
  older.join();
  EXPECT_EQ(digits_in_use(), 90);
  std::thread([] { EXPECT_EQ(digits_in_use(), 90); }).join();
}

TEST(ScopedDigits, AChangeInsideALoopStaysThereOrIsRefused) {
  const ScopedDigits scope(40);
  const auto asking_for = [](int digits) {
    return on_each_worker([=] {
      const ScopedDigits inside(digits);
      return digits_in_use();
    });
  };
  EXPECT_EQ(asking_for(40), std::set{40});
  if (kPerThread) {
    EXPECT_EQ(asking_for(80), std::set{80});
  } else {
    EXPECT_ERROR(InvalidInput, "outside the parallel loop", asking_for(80));
  }
  EXPECT_EQ(on_each_worker(digits_in_use), std::set{40});
}

template <std::same_as<Mpfr> T>
void expect_workers_follow_boosts_settings() {
  const ScopedDigits scope(30);
  on_each_worker(digits_in_use);
  T::default_precision(60);
  EXPECT_EQ(on_each_worker(digits_in_use), std::set{60});
  if constexpr (kPerThread) {
    const auto usual = T::thread_default_variable_precision_options();
    constexpr auto kOther = decltype(usual)::preserve_target_precision;
    const auto options = [] {
      return static_cast<int>(T::thread_default_variable_precision_options());
    };
    T::thread_default_variable_precision_options(kOther);
    EXPECT_EQ(on_each_worker(options), std::set{static_cast<int>(kOther)});
    T::thread_default_variable_precision_options(usual);
  }
}

TEST(ParallelFor, FollowsSettingsMadeThroughBoost) {
  expect_workers_follow_boosts_settings<Mpfr>();
}

TEST(Lu, GainsDigitsAfterASolveWithFewer) {
  constexpr Index kOrder = 100;
  for (const int digits : {30, 200}) {
    const ScopedDigits scope(digits);
    on_each_worker(digits_in_use);
    Matrix<Mpfr> a(kOrder, kOrder);
    for (Index j = 0; j < kOrder; ++j) {
      for (Index i = 0; i < kOrder; ++i) a(i, j) = Mpfr(i == j ? 50 : 1) / (1 + abs(i - j));
    }
    const Matrix<Mpfr> identity = Lu<Mpfr>(a).solve(a);
    const Matrix<Mpfr> error = identity - Matrix<Mpfr>::Identity(kOrder, kOrder);
    EXPECT_LT(error.cwiseAbs().maxCoeff(), kOrder * epsilon<Mpfr>()) << digits << " digits";
  }
}

}  // namespace
}  // namespace radialis
