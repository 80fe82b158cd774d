# The guard of docs/compatibility.md. f6a0761/ is frozen: a test that fails here is mended in the
# library or the program, never there.

find_program(RADIALIS_RELEASED_PYTHON python3 REQUIRED)

# released_test(NAME SCRIPT [VARIABLE=VALUE...]): runs test_SCRIPT.py as released.NAME.
function(released_test name script)
  add_test(NAME released.${name}
           COMMAND ${RADIALIS_RELEASED_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${script}.py)
  set(environment ${ARGN} RADIALIS_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
      RADIALIS_CERTIFY=$<TARGET_EXISTS:radialis-certify>
      RADIALIS_DISTRIBUTED=$<TARGET_EXISTS:radialis-distributed>
      RADIALIS_MPIEXEC=${MPIEXEC_EXECUTABLE})
  set_tests_properties(released.${name} PROPERTIES ENVIRONMENT "${environment}")
endfunction()

# Programs

# released_program(NAME SOURCE LIBRARY): builds a frozen source on the library alone, as a user
# would, and compares what it prints with f6a0761/printed/NAME.txt.
function(released_program name source library)
  set(target released-${name})
  add_executable(${target} f6a0761/${source})
  target_link_libraries(${target} PRIVATE ${library})
  # Frozen code cannot answer a new warning, from the compiler or from the linter.
  target_compile_options(${target} PRIVATE -w $<$<CONFIG:Release,Sanitize>:-O0>)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(name STREQUAL height)
    radialis_precompile(${target})
  else()
    radialis_share_precompiled(${target} released-height)
  endif()
  released_test(program.${name} program RADIALIS_NAME=${name} RADIALIS_PROGRAM=$<TARGET_FILE:${target}>)
endfunction()

released_program(height examples/project/height.cpp radialis::radialis)
foreach(name adaptivity advection_diffusion interpolation kernels poisson transport)
  released_program(${name} examples/${name}.cpp radialis::radialis)
endforeach()
released_program(interface interface.cpp radialis::radialis)
if(TARGET radialis-distributed)
  released_program(distributed examples/distributed/transport.cpp radialis::distributed)
endif()

# Headers

# released_headers(NAME TARGET): checks the headers of one library with the flags that TARGET, one
# of its users, is compiled with.
function(released_headers name target)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  separate_arguments(flags NATIVE_COMMAND
                     "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}")
  list(JOIN flags "\n" flags)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/headers/${name})
  file(GENERATE OUTPUT ${folder}/command.txt CONTENT
"${CMAKE_CXX_COMPILER}
${flags}
${CMAKE_CXX20_EXTENSION_COMPILE_OPTION}
$<JOIN:$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>,\n>
-D$<JOIN:$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>,\n-D>
-I$<JOIN:$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>,\n-I>
" CONDITION $<COMPILE_LANGUAGE:CXX>)
  released_test(headers.${name} headers RADIALIS_NAME=${name} RADIALIS_FOLDER=${folder})
endfunction()

released_headers(core released-height)
if(TARGET radialis-distributed)
  released_headers(distributed released-distributed)
endif()
if(TARGET radialis-certify)
  released_program(certify certify.cpp radialis::certify)
  released_headers(certify released-certify)
endif()

# Commands and stored data

released_test(commands commands)
if(TARGET radialis-distributed)
  released_test(checkpoints checkpoints)
endif()

# The columns are read from what the quick.* tests wrote. That is removed first, so that no file of
# an earlier run stands in for one that is no longer written.
set(studies_output ${PROJECT_BINARY_DIR}/tests/quick)
set(bench_output ${PROJECT_BINARY_DIR}/studies/benchmarks/quick)
add_test(NAME released.clear-output
         COMMAND ${CMAKE_COMMAND} -E rm -rf ${studies_output} ${bench_output})
set_tests_properties(released.clear-output PROPERTIES FIXTURES_SETUP cleared-output)

file(GLOB column_files CONFIGURE_DEPENDS f6a0761/columns/*.json)
set(fixtures "")
foreach(program IN LISTS reporting_programs)
  string(APPEND fixtures "set_tests_properties(quick.${program} PROPERTIES DEPENDS released.clear-output)\n")
endforeach()
foreach(path IN LISTS column_files)
  cmake_path(GET path STEM program)
  if(program STREQUAL proofs-check AND NOT TARGET proofs-check)
    continue()
  endif()
  set(output ${studies_output}/${program})
  if(program STREQUAL radialis-bench)
    set(output ${bench_output})
  endif()
  released_test(columns.${program} columns RADIALIS_NAME=${program} RADIALIS_FOLDER=${output})
  set_tests_properties(released.columns.${program} PROPERTIES
                       FIXTURES_REQUIRED "cleared-output;quick.${program}")
  string(APPEND fixtures "set_tests_properties(quick.${program} PROPERTIES "
         "FIXTURES_SETUP quick.${program} DEPENDS released.clear-output)\n")
endforeach()
# Before version 3.28, CMake cannot set a property of another folder's test, but CTest can.
file(CONFIGURE OUTPUT fixtures.cmake CONTENT "${fixtures}")
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/fixtures.cmake)
