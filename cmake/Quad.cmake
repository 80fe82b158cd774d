# Chooses the type behind Quad, and sets RADIALIS_NATIVE_QUAD if that is the compiler's __float128.

include(${CMAKE_CURRENT_LIST_DIR}/Quadmath.cmake)
include(CheckCXXSourceCompiles)

set(RADIALIS_NATIVE_QUAD OFF)
if(NOT RADIALIS_PORTABLE_QUAD)
  block()
    set(CMAKE_REQUIRED_LIBRARIES radialis::quadmath)
    check_cxx_source_compiles([[
      #include <quadmath.h>
      int main(int count, char**) { return sqrtq(static_cast<__float128>(count)) > 1; }
    ]] RADIALIS_HAS_FLOAT128)
  endblock()
  if(RADIALIS_HAS_FLOAT128)
    set(RADIALIS_NATIVE_QUAD ON)
  endif()
endif()
