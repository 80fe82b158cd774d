# The gallery is compiled in, so that an installed command needs no data files.
radialis_embed(gallery_files.inc ${PROJECT_SOURCE_DIR}/gallery/*.toml)

file(GLOB solve_sources CONFIGURE_DEPENDS solve/*.cpp)
add_library(radialis-solve OBJECT ${solve_sources})
target_include_directories(radialis-solve PUBLIC ${PROJECT_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(radialis-solve PUBLIC radialis-harness)
radialis_share_precompiled(radialis-solve radialis-harness)

# The `radialis` command. The library has taken that name as a target.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(radialis-cli ${sources})
set_target_properties(radialis-cli PROPERTIES OUTPUT_NAME radialis)
target_link_libraries(radialis-cli PRIVATE radialis-solve)
if(TARGET radialis-certify)
  target_link_libraries(radialis-cli PRIVATE radialis::certify)
  set_source_files_properties(proofs.cpp PROPERTIES COMPILE_DEFINITIONS RADIALIS_HAS_ARB)
endif()
radialis_share_precompiled(radialis-cli radialis-harness)

if(TARGET radialis-distributed)
  add_executable(radialis-mpi mpi/main.cpp)
  target_link_libraries(radialis-mpi PRIVATE radialis-solve radialis-distributed)
  radialis_share_precompiled(radialis-mpi radialis-harness)
  add_dependencies(radialis-cli radialis-mpi)
endif()
