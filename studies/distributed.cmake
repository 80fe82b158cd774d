include(${PROJECT_SOURCE_DIR}/cmake/Distributed.cmake)

# Not a radialis_study: `./run all` stays free of MPI.
if(TARGET radialis-distributed)
  add_executable(study-distributed distributed.cpp distributed_cases.cpp)
  target_link_libraries(study-distributed PRIVATE radialis-distributed radialis-harness)
  radialis_share_precompiled(study-distributed radialis-harness)
endif()
