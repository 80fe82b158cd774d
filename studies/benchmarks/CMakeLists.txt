find_package(benchmark REQUIRED)
find_path(RADIALIS_NANOFLANN_DIR nanoflann.hpp REQUIRED)
# SciPy belongs to the system's own Python, which need not be the first on the path.
find_program(RADIALIS_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

# The peer is compiled for one processor. Its Eigen code must not be merged with the library's
# portable copies of the same templates, so it lives in a shared library that exports nothing else.
function(radialis_peer name)
  add_library(radialis-peer-${name} SHARED peer/eigen_peer.cpp)
  target_include_directories(radialis-peer-${name} SYSTEM PRIVATE ${RADIALIS_NANOFLANN_DIR})
  target_link_libraries(radialis-peer-${name} PRIVATE Eigen3::Eigen)
  target_link_options(radialis-peer-${name} PRIVATE LINKER:-Bsymbolic)
  target_compile_options(radialis-peer-${name} PRIVATE -O3 ${ARGN})
  target_compile_definitions(radialis-peer-${name} PRIVATE PEER_NAME=${name})
  set_target_properties(radialis-peer-${name} PROPERTIES CXX_VISIBILITY_PRESET hidden)
endfunction()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  radialis_peer(native -march=native)
  radialis_peer(avx2 -march=haswell)
else()
  # Only processors with AVX-512 run the second peer, so elsewhere it need only link.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-mcpu=native RADIALIS_HAS_MCPU_NATIVE)
  radialis_peer(native $<$<BOOL:${RADIALIS_HAS_MCPU_NATIVE}>:-mcpu=native>)
  radialis_peer(avx2)
endif()

# The peers in Quad and Mpfr share the library's precision, and so its copy of Boost.
add_library(radialis-peer-wide OBJECT peer/wide_peer.cpp)
radialis_use_headers(radialis-peer-wide PRIVATE)
target_compile_options(radialis-peer-wide PRIVATE -O3)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(radialis-bench ${sources})
target_link_libraries(radialis-bench PRIVATE
  radialis-harness radialis-peer-native radialis-peer-avx2 radialis-peer-wide benchmark::benchmark
  hwy::hwy)
if(TARGET radialis-certify)
  target_link_libraries(radialis-bench PRIVATE radialis-certify)
  set_source_files_properties(wide_bench.cpp PROPERTIES COMPILE_DEFINITIONS RADIALIS_HAS_ARB)
endif()
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS
  "RADIALIS_PYTHON=\"${RADIALIS_SYSTEM_PYTHON}\"")
set_source_files_properties(python_bench.cpp PROPERTIES COMPILE_DEFINITIONS
  "RADIALIS_PACKAGE_PYTHON=\"${Python_EXECUTABLE}\";RADIALIS_PACKAGE_FOLDER=\"${PROJECT_BINARY_DIR}/python\"")
set_source_files_properties(python_peer.cpp PROPERTIES COMPILE_DEFINITIONS
  "RADIALIS_PEER_FOLDER=\"${CMAKE_CURRENT_SOURCE_DIR}/peer\"")
radialis_share_precompiled(radialis-bench radialis-harness)
add_dependencies(radialis-bench radialis-cli) # which it times

# This checks the answers against the peers', and no time.
add_test(NAME quick.radialis-bench COMMAND radialis-bench --quick --out ${CMAKE_CURRENT_BINARY_DIR}/quick)

if(TARGET radialis-python)
  add_dependencies(radialis-bench radialis-python)
endif()
