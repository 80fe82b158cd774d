find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(radialis-test-support STATIC ${support_sources})
target_include_directories(radialis-test-support PUBLIC .)
target_link_libraries(radialis-test-support PUBLIC radialis-harness GTest::gtest rapidcheck hwy::hwy)
set_source_files_properties(support/program.cpp PROPERTIES
  COMPILE_DEFINITIONS RADIALIS_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_compile_options(radialis-test-support PUBLIC $<$<CONFIG:Release,Sanitize>:-O0>)
radialis_precompile(radialis-test-support <gtest/gtest.h>)

# radialis_tests(FOLDER [LIBRARY...]): builds the files of FOLDER as test-FOLDER.
function(radialis_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test-${folder} ${sources})
  target_link_libraries(test-${folder} PRIVATE radialis-test-support ${ARGN})
  set_target_properties(test-${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  radialis_share_precompiled(test-${folder} radialis-test-support)
  gtest_discover_tests(test-${folder} TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60 NO_PRETTY_TYPES NO_PRETTY_VALUES)
endfunction()

radialis_tests(numeric)
radialis_tests(geometry)
radialis_tests(kernels)
radialis_tests(approximation)
radialis_tests(pde)
set_source_files_properties(pde/checkpoint_test.cpp PROPERTIES
  COMPILE_DEFINITIONS RADIALIS_STORED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/pde/stored")
radialis_tests(io)
radialis_tests(cases)
set_source_files_properties(cases/solving_test.cpp PROPERTIES
  COMPILE_DEFINITIONS RADIALIS_GALLERY="${PROJECT_SOURCE_DIR}/gallery")
radialis_tests(programs)
add_dependencies(test-programs ${reporting_programs})
radialis_tests(headers)
if(TARGET radialis-certify)
  radialis_tests(certify radialis-claims)
  add_dependencies(test-certify proofs-check)
endif()

# Each study checks its own claims, and exits 1 if one fails.
foreach(program IN LISTS reporting_programs)
  add_test(NAME quick.${program} COMMAND ${program} --quick --out ${CMAKE_CURRENT_BINARY_DIR}/quick/${program})
  if(program MATCHES "^study-")
    add_test(NAME spoiled.${program} COMMAND ${CMAKE_COMMAND} -DSTUDY=$<TARGET_FILE:${program}>
             -DOUT=${CMAKE_CURRENT_BINARY_DIR}/spoiled/${program} -P ${CMAKE_CURRENT_SOURCE_DIR}/SpoiledScores.cmake)
  endif()
endforeach()

if(TARGET first-tables)
  add_test(NAME programs.first-tables COMMAND ${CMAKE_COMMAND} -DFIRST=$<TARGET_FILE:first-tables>
           -DSTUDY=$<TARGET_FILE:study-rotating-cone> -DOUT=${CMAKE_CURRENT_BINARY_DIR}/first-tables
           -P ${CMAKE_CURRENT_SOURCE_DIR}/FirstTables.cmake)
endif()

# Each example of the manual exits 1 if its answer is wrong.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example-${name} ${source})
  target_link_libraries(example-${name} PRIVATE radialis-harness)
  radialis_share_precompiled(example-${name} radialis-harness)
  add_test(NAME example.${name} COMMAND example-${name})
endforeach()

# These have builds of their own. Listing them here shows them to the warnings and the linter.
add_library(radialis-checked OBJECT fuzz/case_fuzzer.cpp fuzz/kernel_fuzzer.cpp fuzz/table_fuzzer.cpp
            ${PROJECT_SOURCE_DIR}/docs/examples/project/height.cpp)
target_link_libraries(radialis-checked PRIVATE radialis-harness)
radialis_share_precompiled(radialis-checked radialis-harness)
set_target_properties(radialis-checked PROPERTIES UNITY_BUILD OFF)

include(Command.cmake)
include(Distributed.cmake)
add_subdirectory(released)

if(TARGET radialis-python)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(script IN LISTS python_tests)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "python.\\1" name ${script})
    add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest --quiet ${script})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;RADIALIS_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
endif()
