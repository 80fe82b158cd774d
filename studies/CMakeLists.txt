find_package(CLI11 REQUIRED)

# The printed values are compiled in, so that an installed study needs no data files.
file(GLOB published_files CONFIGURE_DEPENDS published/*.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${published_files})
foreach(path IN LISTS published_files)
  cmake_path(GET path STEM name)
  file(READ ${path} contents)
  string(APPEND published_entries "{\"${name}\", R\"csv(${contents})csv\"},\n")
endforeach()
file(CONFIGURE OUTPUT published_files.inc CONTENT "@published_entries@" @ONLY)

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(radialis-harness STATIC ${harness_sources})
target_include_directories(radialis-harness PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(radialis-harness PUBLIC radialis PRIVATE CLI11::CLI11)
set_source_files_properties(harness/command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS RADIALIS_VERSION="${PROJECT_VERSION}")
# The library does the work, so the programs on top of it are compiled for a short build.
target_compile_options(radialis-harness PUBLIC $<$<CONFIG:Release>:-O1>)
radialis_precompile(radialis-harness)

# radialis_study(NAME [SOURCE...]): builds NAME.cpp, with underscores for hyphens, as study-NAME.
# `./run all` runs it, and the tests run it with --quick.
function(radialis_study name)
  string(REPLACE - _ stem ${name})
  add_executable(study-${name} ${stem}.cpp ${ARGN})
  target_link_libraries(study-${name} PRIVATE radialis-harness)
  radialis_share_precompiled(study-${name} radialis-harness)
  set_property(GLOBAL APPEND PROPERTY RADIALIS_REPORTING_PROGRAMS study-${name})
endfunction()

# Kernels and interpolation
radialis_study(kernels kernels_gallery.cpp kernels_formulas.cpp kernels_accuracy.cpp)
radialis_study(positive-definiteness positive_definiteness_compact.cpp)
radialis_study(lebesgue lebesgue_bounds.cpp)
radialis_study(scale-invariance)
radialis_study(conditioning conditioning_sparse.cpp)
radialis_study(convergence convergence_spectral.cpp)
radialis_study(precision)
radialis_study(neighbour-search neighbour_methods.cpp)

# Transport
radialis_study(rotating-cone rotating_cone_report.cpp)
radialis_study(shear-flow shear_flow_report.cpp)
radialis_study(rotating-cylinder)
radialis_study(vortex)
radialis_study(a-priori a_priori_report.cpp)

# Adaptive transport
add_library(radialis-adaptive-runs STATIC adaptive_runs.cpp problems/burgers_differences.cpp)
target_link_libraries(radialis-adaptive-runs PUBLIC radialis-harness)
radialis_share_precompiled(radialis-adaptive-runs radialis-harness)
# The finite differences are the one heavy loop outside the library.
set_source_files_properties(problems/burgers_differences.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

radialis_study(slotted-cylinder slotted_cylinder_report.cpp)
radialis_study(burgers burgers_report.cpp)
target_link_libraries(study-slotted-cylinder PRIVATE radialis-adaptive-runs)
target_link_libraries(study-burgers PRIVATE radialis-adaptive-runs)

# Boundary-value problems
add_library(radialis-collocation-report OBJECT collocation_report.cpp)
target_link_libraries(radialis-collocation-report PUBLIC radialis-harness)
radialis_share_precompiled(radialis-collocation-report radialis-harness)

radialis_study(poisson poisson_experiments.cpp)
target_link_libraries(study-poisson PRIVATE radialis-collocation-report PkgConfig::RADIALIS_LAPACK)
radialis_study(elasticity elasticity_report.cpp)
target_link_libraries(study-elasticity PRIVATE radialis-collocation-report)
radialis_study(mls mls_report.cpp)

# Not a radialis_study: `./run all` stays free of MPI.
if(TARGET radialis-distributed)
  add_executable(study-distributed distributed.cpp distributed_cases.cpp)
  target_link_libraries(study-distributed PRIVATE radialis-distributed radialis-harness)
  radialis_share_precompiled(study-distributed radialis-harness)
endif()

# The `radialis` command. The library has taken that name as a target.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(radialis-cli ${cli_sources})
set_target_properties(radialis-cli PROPERTIES OUTPUT_NAME radialis)
target_link_libraries(radialis-cli PRIVATE radialis-harness radialis::certify)
radialis_share_precompiled(radialis-cli radialis-harness)
