# Defines radialis::quadmath: what the compiler in use needs for __float128. It is installed with
# the package, since a user's compiler need not be the one that built the library.
if(NOT TARGET radialis::quadmath)
  add_library(radialis::quadmath INTERFACE IMPORTED)
  target_link_libraries(radialis::quadmath INTERFACE quadmath)
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    # quadmath.h is in GCC's own folder. That must come last, or it would hide clang's intrinsics.
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=include/quadmath.h
                    OUTPUT_VARIABLE radialis_quadmath_header OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(IS_ABSOLUTE "${radialis_quadmath_header}")
      get_filename_component(radialis_gcc_headers "${radialis_quadmath_header}" DIRECTORY)
      target_compile_options(radialis::quadmath INTERFACE "-idirafter${radialis_gcc_headers}")
    endif()
  endif()
endif()
