# radialis_embed(OUTPUT PATTERN): writes {"STEM", "CONTENTS"}, for each file that matches PATTERN, as the
# entries of a C++ map.
function(radialis_embed output pattern)
  file(GLOB paths CONFIGURE_DEPENDS ${pattern})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  foreach(path IN LISTS paths)
    cmake_path(GET path STEM name)
    file(READ ${path} contents)
    string(APPEND entries "{\"${name}\", R\"file(${contents})file\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "@entries@" @ONLY)
endfunction()
