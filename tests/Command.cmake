# The radialis command is tested from Python, where its peers SciPy and meshio live. They belong to
# the system's own Python, which need not be the first on the path.
function(radialis_has_peers result python)
  execute_process(COMMAND ${python} -c
    "from importlib.util import find_spec; assert find_spec('scipy') and find_spec('meshio')"
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(RADIALIS_PEER_PYTHON python3 VALIDATOR radialis_has_peers REQUIRED)

file(GLOB command_tests CONFIGURE_DEPENDS command/test_*.py)
if(NOT RADIALIS_INSTALL AND DEFINED RADIALIS_INSTALL)
  list(FILTER command_tests EXCLUDE REGEX test_package)
endif()
foreach(script IN LISTS command_tests)
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "command.\\1" name ${script})
  add_test(NAME ${name} COMMAND ${RADIALIS_PEER_PYTHON} -B ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "RADIALIS_BUILD=${PROJECT_BINARY_DIR};RADIALIS_HAS_ARB=$<TARGET_EXISTS:radialis-certify>;RADIALIS_MPIEXEC=$<$<TARGET_EXISTS:radialis-mpi>:${MPIEXEC_EXECUTABLE}>;CMAKE_COMMAND=${CMAKE_COMMAND};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
endforeach()
