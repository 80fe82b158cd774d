# The module radialis._core. With the files of radialis/ beside it, this folder of the build can go on PYTHONPATH.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(radialis-python NOMINSIZE NB_SUPPRESS_WARNINGS ${sources} ../cli/operator_name.cpp)
set_source_files_properties(bindings/operators.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-ftree-vectorize>)
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF)
set_target_properties(radialis-python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/radialis)
target_include_directories(radialis-python PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/studies)
target_compile_definitions(radialis-python PRIVATE RADIALIS_VERSION="${PROJECT_VERSION}")
target_link_libraries(radialis-python PRIVATE radialis)
# Another package's copy of Eigen or Boost must not take the place of ours.
target_link_options(radialis-python PRIVATE LINKER:--exclude-libs,ALL)
if(TARGET radialis-certify)
  target_link_libraries(radialis-python PRIVATE radialis-certify)
  set_source_files_properties(bindings/proofs.cpp PROPERTIES COMPILE_DEFINITIONS RADIALIS_HAS_ARB)
endif()

if(SKBUILD)
  install(TARGETS radialis-python DESTINATION radialis COMPONENT python)
else()
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} radialis/*.py* radialis/py.typed)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/radialis)
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
  endforeach()
endif()
