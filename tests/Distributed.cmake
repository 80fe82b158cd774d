if(NOT TARGET radialis-distributed)
  return()
endif()

# test-ranks runs on every rank of a job. test-distributed starts it, and the study, under mpirun.
file(GLOB rank_sources CONFIGURE_DEPENDS distributed/ranks/*.cpp)
add_executable(test-ranks ${rank_sources})
target_link_libraries(test-ranks PRIVATE radialis-distributed radialis-test-support)
set_target_properties(test-ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
radialis_share_precompiled(test-ranks radialis-test-support)

add_executable(example-distributed ${PROJECT_SOURCE_DIR}/docs/examples/distributed/transport.cpp)
target_link_libraries(example-distributed PRIVATE radialis-distributed radialis-harness)
radialis_share_precompiled(example-distributed radialis-harness)

radialis_tests(distributed)
add_dependencies(test-distributed test-ranks study-distributed example-distributed)
set_source_files_properties(distributed/job_test.cpp PROPERTIES COMPILE_DEFINITIONS
  "RADIALIS_MPI_ENVIRONMENT=\"${CMAKE_CURRENT_SOURCE_DIR}/distributed/mpi.env\";RADIALIS_MPIEXEC=\"${MPIEXEC_EXECUTABLE}\";RADIALIS_RANK_TESTS=\"$<TARGET_FILE:test-ranks>\"")
