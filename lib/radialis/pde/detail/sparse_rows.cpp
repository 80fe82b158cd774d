#include "radialis/pde/detail/sparse_rows.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace radialis::detail {

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace radialis::detail
