# Lets a program wait only for the sources that it needs. They are found from the #include lines:
#   - NAME.cpp and NAME.ipp define what NAME.hpp beside them declares;
#   - a source with no such header may define anything from the headers of its room that it includes.
# If a study that is built this way has an undefined reference, a definition breaks these rules.

# radialis_included(RESULT FILE): the project's files that FILE includes.
function(radialis_included result file)
  file(STRINGS ${file} names REGEX "^#include \"")
  list(TRANSFORM names REPLACE "^#include \"([^\"]+)\".*" "\\1")
  cmake_path(GET file PARENT_PATH folder)
  set(paths "")
  foreach(name IN LISTS names)
    foreach(root ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR}/studies ${folder})
      if(EXISTS ${root}/${name})
        list(APPEND paths ${root}/${name})
      endif()
    endforeach()
  endforeach()
  set(${result} ${paths} PARENT_SCOPE)
endfunction()

# radialis_needed(RESULT FOLDER SOURCE...): those of the library's SOURCEs that the program in FOLDER needs.
function(radialis_needed result folder)
  foreach(source IN LISTS ARGN)
    cmake_path(REPLACE_EXTENSION source LAST_ONLY hpp OUTPUT_VARIABLE own_header)
    if(NOT EXISTS ${own_header})
      radialis_included(headers ${source})
      string(REGEX REPLACE ".*/lib/radialis/([^/]+)/.*" "\\1" room ${source})
      list(FILTER headers INCLUDE REGEX "/lib/radialis/${room}/")
      # Every .ipp file includes this one, which says nothing about what a source defines.
      list(FILTER headers EXCLUDE REGEX "/instantiate\\.hpp$")
      foreach(header IN LISTS headers)
        list(APPEND "defined_in_${header}" ${source})
      endforeach()
    endif()
  endforeach()

  file(GLOB pending ${folder}/*.cpp)
  set(reached "")
  while(pending)
    list(POP_BACK pending file)
    if(file IN_LIST reached OR NOT EXISTS ${file})
      continue()
    endif()
    list(APPEND reached ${file})
    radialis_included(included ${file})
    list(APPEND pending ${included} ${defined_in_${file}})
    if(file MATCHES "(.*)\\.hpp$")
      list(APPEND pending ${CMAKE_MATCH_1}.cpp ${CMAKE_MATCH_1}.ipp)
    endif()
  endwhile()
  # An edit to any of them can add an #include.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${reached})

  set(needed "")
  foreach(source IN LISTS ARGN)
    if(source IN_LIST reached)
      list(APPEND needed ${source})
    endif()
  endforeach()
  set(${result} ${needed} PARENT_SCOPE)
endfunction()
