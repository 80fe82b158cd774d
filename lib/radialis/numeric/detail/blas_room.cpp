#include "radialis/numeric/detail/blas_room.hpp"

#include <cblas.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>

namespace radialis::detail {
namespace {

/// A buffer has 128 MiB on x86-64, and a thread also has a stack.
constexpr rlim_t kBlasThreadBytes = rlim_t{160} << 20U;

rlim_t address_space() {
  rlimit space{};
  return getrlimit(RLIMIT_AS, &space) == 0 ? space.rlim_cur : RLIM_INFINITY;
}

bool can_map(rlim_t bytes) {
  void* trial = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

}  // namespace

void set_blas_threads(int count) {
  if (const rlim_t space = address_space(); space != RLIM_INFINITY) {
    // Most of the space is for the problem.
    count = static_cast<int>(std::clamp<rlim_t>(space / 8 / kBlasThreadBytes, 1, count));
    if (!can_map(count * kBlasThreadBytes)) count = 1;
  }
  openblas_set_num_threads(count);
}

bool blas_has_room() {
  static std::atomic<bool> claimed = address_space() == RLIM_INFINITY;
  if (claimed) return true;
  if (!can_map(kBlasThreadBytes)) return false;
  // The first call maps the buffer, and later ones use it again.
  const double a = 1;
  double b = 1;
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, 1, 1, &a, 1, &b,
              1);
  return claimed = true;
}

}  // namespace radialis::detail
