# The back end on PETSc and MPI. It is a library of its own, so that the core needs neither.

option(RADIALIS_DISTRIBUTED "Build the back end on PETSc and MPI" OFF)
if(NOT RADIALIS_DISTRIBUTED)
  return()
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
pkg_check_modules(RADIALIS_PETSC REQUIRED PETSc>=3.18)

file(GLOB_RECURSE distributed_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/radialis/distributed/*.cpp)
add_library(radialis-distributed STATIC ${distributed_sources})
add_library(radialis::distributed ALIAS radialis-distributed)
set_target_properties(radialis-distributed PROPERTIES EXPORT_NAME distributed)
# Of PETSc's pkg-config file only the headers and the library are taken: its compiler flags are
# those of its own build. No public header includes PETSc or MPI, so nothing reaches other targets.
target_include_directories(radialis-distributed SYSTEM PRIVATE ${RADIALIS_PETSC_INCLUDE_DIRS})
target_link_libraries(radialis-distributed
  PUBLIC radialis PRIVATE ${RADIALIS_PETSC_LINK_LIBRARIES} MPI::MPI_CXX)
radialis_precompile(radialis-distributed <petscksp.h>)
