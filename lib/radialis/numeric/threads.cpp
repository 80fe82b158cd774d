#include "radialis/numeric/threads.hpp"
#include "radialis/numeric/detail/blas_room.hpp"
#include "radialis/numeric/detail/control_group.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <exception>

#include "radialis/numeric/detail/interrupt.hpp"
#include "radialis/numeric/detail/thread_precision.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

namespace {

std::atomic<bool> count_was_set = false;

/// OpenMP counts the cores that the process may use, but not a quota on their time.
int most_default_threads() {
  static const int most =
      std::getenv("OMP_NUM_THREADS") != nullptr
          ? INT_MAX
          : static_cast<int>(std::min<double>(std::ceil(detail::group_limits().cores), INT_MAX));
  return most;
}

}  // namespace

void set_thread_count(int count) {
  require(count >= 1 && count <= 4096, "the number of threads must be from 1 to 4096, not {}",
          count);
  omp_set_num_threads(count);
  count_was_set = true;
  detail::set_blas_threads(count);
}

int thread_count() {
  return std::min(omp_get_max_threads(), count_was_set ? INT_MAX : most_default_threads());
}

bool in_parallel_loop() {
  return omp_get_level() > 0;
}

void parallel_for(std::ptrdiff_t count, std::ptrdiff_t chunk,
                  const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& body) {
  require(chunk > 0, "a parallel loop needs chunks of at least one index, not {}", chunk);
  const auto run = [&](std::ptrdiff_t begin) {
    detail::stop_if_interrupted();
    body(begin, std::min(begin + chunk, count));
  };
  if (count <= chunk || in_parallel_loop()) {
    for (std::ptrdiff_t begin = 0; begin < count; begin += chunk) run(begin);
    return;
  }
  std::atomic<std::ptrdiff_t> first_failure = count;
  std::exception_ptr failure;
  const detail::ThreadPrecision precision;
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
  for (std::ptrdiff_t begin = 0; begin < count; begin += chunk) {
    if (begin > first_failure) continue;
    precision.adopt();
    try {
      run(begin);
    } catch (...) {
#pragma omp critical(radialis_parallel_failure)
      if (begin < first_failure) {
        first_failure = begin;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace radialis
