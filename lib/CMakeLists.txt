# An .ipp file defines templates. Compiled on its own with RADIALIS_BUILDING, it instantiates them
# for the shipped scalar types (numeric/instantiate.hpp).
foreach(room numeric geometry kernels approximation pde io cases)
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

# GCC 12 sees a use after free where Spectra resizes a vector to the size that it has.
set_source_files_properties(radialis/numeric/detail/arnoldi.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,12>>:-Wno-use-after-free>")

# Reading a case takes no time, but optimising toml++ does. Its macros must not reach other files.
set_source_files_properties(radialis/cases/detail/toml_reader.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

# radialis/definitions.hpp includes every .ipp file, for programs in float or long double.
file(GLOB_RECURSE definitions RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} radialis/*.ipp)
list(FILTER definitions EXCLUDE REGEX "/(certify|distributed)/")
list(TRANSFORM definitions REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN definitions "" definitions)
file(CONFIGURE OUTPUT include/radialis/definitions.hpp CONTENT "#pragma once\n\n${definitions}")

# radialis_use_headers(TARGET SCOPE): gives TARGET what the library's headers need.
function(radialis_use_headers target scope)
  target_compile_features(${target} ${scope} cxx_std_20)
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/lib/include>)
  # Eigen's own threads would make results depend on their number.
  target_compile_definitions(${target} ${scope} EIGEN_DONT_PARALLELIZE)
  target_link_libraries(${target} ${scope} Boost::headers Eigen3::Eigen fmt::fmt PkgConfig::RADIALIS_MPFR)
  if(RADIALIS_NATIVE_QUAD)
    target_link_libraries(${target} ${scope} radialis::quadmath)
  else()
    target_compile_definitions(${target} ${scope} RADIALIS_PORTABLE_QUAD)
  endif()
endfunction()

# radialis_library(TARGET TYPE SOURCE...): compiles sources of the library.
function(radialis_library target type)
  add_library(${target} ${type} ${ARGN})
  radialis_use_headers(${target} PUBLIC)
  target_include_directories(${target} SYSTEM PRIVATE ${RADIALIS_GNUPLOT_IOSTREAM_DIR} ${RADIALIS_SPECTRA_DIR}
    ${RADIALIS_TOML_DIR})
  target_compile_definitions(${target} PRIVATE RADIALIS_BUILDING)
  target_link_libraries(${target} PRIVATE Boost::filesystem Boost::iostreams hwy::hwy
    OpenMP::OpenMP_CXX PkgConfig::RADIALIS_LAPACK Qhull::qhull_r)
  if(TARGET radialis-precompiled)
    radialis_share_precompiled(${target} radialis-precompiled)
  else()
    radialis_precompile(${target}) # follows what a parent project sets on the target
  endif()
endfunction()

# The library and the programs share one precompiled header, as it takes longer than most sources.
# Its users must have its flags, OpenMP's among them.
if(RADIALIS_PRECOMPILE AND (RADIALIS_PROGRAMS OR RADIALIS_TESTS))
  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(radialis-precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp)
  radialis_use_headers(radialis-precompiled PRIVATE)
  target_link_libraries(radialis-precompiled PRIVATE OpenMP::OpenMP_CXX)
  radialis_precompile(radialis-precompiled)
endif()

# ./run shows the thesis's tables before the rest of the library is compiled. So the sources that its
# two studies need are compiled in parts, which those studies link and the library takes in.
set(parts "")
set(remaining ${library_sources})
if((RADIALIS_PROGRAMS OR RADIALIS_TESTS) AND NOT CMAKE_UNITY_BUILD)
  radialis_needed(cone ${PROJECT_SOURCE_DIR}/studies/rotating-cone ${library_sources})
  radialis_needed(shear ${PROJECT_SOURCE_DIR}/studies/shear-flow ${library_sources})
  list(REMOVE_ITEM shear ${cone})
  list(REMOVE_ITEM remaining ${cone} ${shear})
  set(templates ${cone})
  list(FILTER templates INCLUDE REGEX "\\.ipp$")
  set(wide ${cone})
  list(FILTER wide INCLUDE REGEX "/(multiword|modular|wide_product|wide_factors|blocked|refinement)[^/]*\\.cpp$")
  list(REMOVE_ITEM cone ${templates} ${wide})

  # Ninja starts with the first part, whose SIMD sources take longest. The cone's tables need only
  # double, and Quad and Mpfr are most of a template's time, so those have a part of their own.
  radialis_library(radialis-cone-plain OBJECT ${cone})
  radialis_library(radialis-cone-double OBJECT ${templates})
  radialis_library(radialis-shear OBJECT ${shear})
  radialis_library(radialis-cone-wide OBJECT ${wide} ${templates})
  target_compile_definitions(radialis-cone-double PRIVATE RADIALIS_ONLY_DOUBLE)
  target_compile_definitions(radialis-cone-wide PRIVATE RADIALIS_WITHOUT_DOUBLE)
  set(parts radialis-cone-plain radialis-cone-double radialis-shear radialis-cone-wide)
endif()

list(TRANSFORM parts REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>" OUTPUT_VARIABLE objects)
radialis_library(radialis STATIC ${remaining} ${objects})
add_library(radialis::radialis ALIAS radialis)
set_target_properties(radialis PROPERTIES UNITY_BUILD_MODE GROUP)
