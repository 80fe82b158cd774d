find_package(benchmark REQUIRED)

# The peer is tuned for this very processor. Its Eigen code must not be merged with the library's
# portable copies of the same templates, so it lives in a shared library that exports nothing else.
add_library(radialis-peer SHARED eigen_peer.cpp)
target_link_libraries(radialis-peer PRIVATE Eigen3::Eigen)
target_compile_options(radialis-peer PRIVATE -O3 -march=native)
set_target_properties(radialis-peer PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

add_executable(radialis-bench stencil_bench.cpp)
target_link_libraries(radialis-bench PRIVATE radialis-harness radialis-peer benchmark::benchmark_main)
radialis_share_precompiled(radialis-bench radialis-harness)
