#include "radialis/numeric/detail/large_matrix.hpp"

#include <sys/mman.h>

#include <memory>

namespace radialis::detail {

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21U;
  if (std::align(kHugePage, kHugePage, start, bytes) == nullptr) return;
  madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);  // only advice: failure changes nothing
#endif
}

}  // namespace radialis::detail
