#include "radialis/numeric/threads.hpp"

#include <cblas.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "radialis/numeric/detail/thread_precision.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

void set_thread_count(int count) {
  require(count >= 1 && count <= 4096, "the number of threads must be from 1 to 4096, not {}",
          count);
  omp_set_num_threads(count);
  openblas_set_num_threads(count);
}

int thread_count() {
  return omp_get_max_threads();
}

bool in_parallel_loop() {
  return omp_get_level() > 0;
}

void parallel_for(std::ptrdiff_t count, std::ptrdiff_t chunk,
                  const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& body) {
  require(chunk > 0, "a parallel loop needs chunks of at least one index, not {}", chunk);
  if (count <= chunk || in_parallel_loop()) {
    for (std::ptrdiff_t begin = 0; begin < count; begin += chunk) {
      body(begin, std::min(begin + chunk, count));
    }
    return;
  }
  std::atomic<std::ptrdiff_t> first_failure = count;
  std::exception_ptr failure;
  const detail::ThreadPrecision precision;
#pragma omp parallel for schedule(dynamic)
  for (std::ptrdiff_t begin = 0; begin < count; begin += chunk) {
    if (begin > first_failure) continue;
    precision.adopt();
    try {
      body(begin, std::min(begin + chunk, count));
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
