find_package(CLI11 REQUIRED)

# The printed values are compiled in, so that an installed study needs no data files.
radialis_embed(published_files.inc published/*.csv)

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(radialis-harness STATIC ${harness_sources})
target_include_directories(radialis-harness PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
# It brings the whole library, except to a study that links parts of it.
radialis_use_headers(radialis-harness PRIVATE)
target_link_libraries(radialis-harness PUBLIC OpenMP::OpenMP_CXX PRIVATE CLI11::CLI11
  INTERFACE $<$<NOT:$<BOOL:$<TARGET_PROPERTY:RADIALIS_LINKS_PARTS>>>:radialis>)
# Reading options takes no time, but optimising CLI11 does.
set_source_files_properties(harness/command_line.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release,Sanitize>:-O0>
  COMPILE_DEFINITIONS RADIALIS_VERSION="${PROJECT_VERSION}")
# The library does the work, so the programs on top of it are compiled for a short build.
target_compile_options(radialis-harness PUBLIC $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
# Only GCC 12 takes, at -O1, a header that was precompiled at the library's -O2.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13
   AND CMAKE_BUILD_TYPE STREQUAL Release)
  radialis_share_precompiled(radialis-harness radialis-precompiled)
else()
  radialis_precompile(radialis-harness)
endif()

# radialis_study(NAME): builds the files of the folder NAME as study-NAME.
# `./run all` runs it, and the tests run it with --quick.
function(radialis_study name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(study-${name} ${sources})
  target_link_libraries(study-${name} PRIVATE radialis-harness)
  radialis_share_precompiled(study-${name} radialis-harness)
  set_property(GLOBAL APPEND PROPERTY RADIALIS_REPORTING_PROGRAMS study-${name})
endfunction()

# Kernels and interpolation
radialis_study(kernels)
radialis_study(positive-definiteness)
radialis_study(lebesgue)
radialis_study(scale-invariance)
radialis_study(conditioning)
radialis_study(convergence)
radialis_study(optimal-recovery)
radialis_study(precision)
radialis_study(neighbour-search)
radialis_study(large-data)

# Transport
radialis_study(rotating-cone)
# Its tables mark the cells that `proofs-check cone --all` has proved, which takes too long to repeat.
radialis_embed(cone_enclosures.inc ${PROJECT_SOURCE_DIR}/results/cone-proofs/enclosures.csv)
set_source_files_properties(rotating-cone/report.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
radialis_study(shear-flow)
radialis_study(rotating-cylinder)
radialis_study(vortex)
radialis_study(a-priori)
radialis_study(rough-solutions)
radialis_study(sphere)

# What ./run builds, from the parts of lib/CMakeLists.txt. first-tables is the cone's study in double alone.
if(TARGET radialis-cone-double)
  get_target_property(sources study-rotating-cone SOURCES)
  add_executable(first-tables ${sources})
  set_target_properties(first-tables PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_definitions(first-tables PRIVATE RADIALIS_ONLY_DOUBLE)
  radialis_share_precompiled(first-tables radialis-harness)
  set(parts radialis-cone-plain radialis-cone-double)
  target_link_libraries(first-tables PRIVATE radialis-harness ${parts})
  target_link_libraries(study-rotating-cone PRIVATE ${parts} radialis-cone-wide)
  target_link_libraries(study-shear-flow PRIVATE ${parts} radialis-cone-wide radialis-shear)
  set_target_properties(first-tables study-rotating-cone study-shear-flow PROPERTIES RADIALIS_LINKS_PARTS ON)
endif()

# Adaptive transport
add_library(radialis-adaptive-runs STATIC common/adaptive_runs.cpp problems/burgers_differences.cpp)
target_link_libraries(radialis-adaptive-runs PUBLIC radialis-harness)
radialis_share_precompiled(radialis-adaptive-runs radialis-harness)
# The finite differences are the one heavy loop outside the library.
set_source_files_properties(problems/burgers_differences.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release,Sanitize>:-O3>)

radialis_study(slotted-cylinder)
radialis_study(burgers)
target_link_libraries(study-slotted-cylinder PRIVATE radialis-adaptive-runs)
target_link_libraries(study-burgers PRIVATE radialis-adaptive-runs)

# Boundary-value problems
add_library(radialis-collocation-report OBJECT common/collocation_report.cpp)
target_link_libraries(radialis-collocation-report PUBLIC radialis-harness)
radialis_share_precompiled(radialis-collocation-report radialis-harness)

radialis_study(poisson)
target_link_libraries(study-poisson PRIVATE radialis-collocation-report PkgConfig::RADIALIS_LAPACK)
radialis_study(elasticity)
target_link_libraries(study-elasticity PRIVATE radialis-collocation-report)
radialis_study(mls)

# All solvers
radialis_study(high-dimensions)
radialis_study(robustness)

# Not a radialis_study: `./run all` stays free of MPI.
if(TARGET radialis-distributed)
  add_executable(study-distributed distributed/main.cpp distributed/cases.cpp)
  target_link_libraries(study-distributed PRIVATE radialis-distributed radialis-harness)
  radialis_share_precompiled(study-distributed radialis-harness)
endif()
