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

radialis_study(rotating-cone rotating_cone_report.cpp)
file(GLOB study_lists CONFIGURE_DEPENDS *.cmake)
foreach(list IN LISTS study_lists)
  include(${list})
endforeach()
