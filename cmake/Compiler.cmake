# Flags and helpers that every target shares.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS ON) # float128 needs gnu++20
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # there are none, and the scan preprocesses every file again
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  # -O3 only lengthens the build: the hot loops are vectorised by hand.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(RADIALIS_CCACHE ccache)
  if(RADIALIS_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
        CCACHE_DEPEND=1 CCACHE_INODECACHE=1 CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${RADIALIS_CCACHE})
  endif()
endif()

add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${RADIALIS_WERROR}>:-Werror>
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
                    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference) # it suspects every look-up by a temporary key
endif()

# radialis_precompile(TARGET [HEADER...]): precompiles the heavy third-party headers, and HEADERs.
function(radialis_precompile target)
  if(RADIALIS_PRECOMPILE)
    set(quad <boost/multiprecision/cpp_bin_float.hpp>)
    if(RADIALIS_NATIVE_QUAD)
      set(quad <boost/multiprecision/float128.hpp>)
    endif()
    target_precompile_headers(${target} PRIVATE
      <algorithm> <filesystem> <functional> <map> <memory> <optional> <span> <string> <vector>
      <Eigen/Core> <Eigen/SparseCore> ${quad} <boost/multiprecision/mpfr.hpp> <fmt/format.h> ${ARGN})
  endif()
endfunction()

# radialis_share_precompiled(TARGET OWNER): TARGET uses the header that OWNER precompiled or shares.
function(radialis_share_precompiled target owner)
  if(RADIALIS_PRECOMPILE)
    get_target_property(lender ${owner} PRECOMPILE_HEADERS_REUSE_FROM)
    if(lender)
      set(owner ${lender})
    endif()
    target_precompile_headers(${target} REUSE_FROM ${owner})
  endif()
endfunction()

# The library also goes into the Python package's shared module. All targets get the flags, or they
# could not share a precompiled header.
add_compile_options(-fPIC $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
