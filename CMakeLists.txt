cmake_minimum_required(VERSION 3.25)
project(radialis VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A verified testbed for radial basis functions and meshfree transport")

option(RADIALIS_PROGRAMS "Build the studies and the other executables" ${PROJECT_IS_TOP_LEVEL})
option(RADIALIS_TESTS "Build the tests, examples and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(RADIALIS_WERROR "Treat compiler warnings as errors" OFF)
option(RADIALIS_PRECOMPILE "Precompile the headers of Eigen and Boost" ON)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(lib)
include(cmake/Certify.cmake)
include(cmake/Distributed.cmake)
if(RADIALIS_PROGRAMS OR RADIALIS_TESTS)
  add_subdirectory(studies)
  add_subdirectory(proofs-check)
  # The programs that write into results/, for `./run all` and the tests.
  get_property(reporting_programs GLOBAL PROPERTY RADIALIS_REPORTING_PROGRAMS)
  list(JOIN reporting_programs "\n" lines)
  file(WRITE ${PROJECT_BINARY_DIR}/programs.txt "${lines}\n")
endif()
if(RADIALIS_TESTS)
  enable_testing()
  add_subdirectory(studies/benchmarks)
  add_subdirectory(tests)
endif()
include(cmake/Install.cmake)
