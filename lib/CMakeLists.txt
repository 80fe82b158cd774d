# An .ipp file defines templates. Compiled on its own with RADIALIS_BUILDING, it instantiates them
# for the shipped scalar types (numeric/instantiate.hpp).
foreach(room numeric geometry kernels approximation pde io)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS radialis/${room}/*.cpp radialis/${room}/*.ipp)
  set_source_files_properties(${sources} PROPERTIES LANGUAGE CXX UNITY_GROUP ${room})
  list(APPEND library_sources ${sources})
endforeach()

# Highway includes each of these files once per instruction set. They fuse products only where
# they say so.
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS radialis/*_simd.cpp)
set_source_files_properties(${simd_sources} PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON 
  COMPILE_OPTIONS "-ffp-contract=off;$<$<CONFIG:Release>:-O3>")

# radialis/definitions.hpp includes every .ipp file, for programs in float or long double.
file(GLOB_RECURSE definitions RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} radialis/*.ipp)
list(FILTER definitions EXCLUDE REGEX "/(certify|distributed)/")
list(TRANSFORM definitions REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN definitions "" definitions)
file(CONFIGURE OUTPUT include/radialis/definitions.hpp CONTENT "#pragma once\n\n${definitions}")

add_library(radialis STATIC ${library_sources})
add_library(radialis::radialis ALIAS radialis)
set_target_properties(radialis PROPERTIES UNITY_BUILD_MODE GROUP)
target_compile_features(radialis PUBLIC cxx_std_20)
target_include_directories(radialis PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)
target_include_directories(radialis SYSTEM PRIVATE
  ${RADIALIS_GNUPLOT_IOSTREAM_DIR})
# Eigen's own threads would make results depend on their number.
target_compile_definitions(radialis PUBLIC EIGEN_DONT_PARALLELIZE PRIVATE RADIALIS_BUILDING)
target_link_libraries(radialis
  PUBLIC Boost::headers Eigen3::Eigen fmt::fmt PkgConfig::RADIALIS_MPFR quadmath
  PRIVATE Boost::filesystem Boost::iostreams hwy::hwy OpenMP::OpenMP_CXX
          PkgConfig::RADIALIS_LAPACK Qhull::qhull_r)
radialis_precompile(radialis)
