# Exact and ball arithmetic. It is a library of its own, so that the core does not need Arb.

# Arb ships no CMake or pkg-config file.
find_path(RADIALIS_ARB_DIR arb_mat.h REQUIRED)
find_library(RADIALIS_ARB NAMES flint-arb arb REQUIRED)
find_library(RADIALIS_FLINT flint REQUIRED)

file(GLOB_RECURSE certify_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/radialis/certify/*.cpp)
add_library(radialis-certify STATIC ${certify_sources})
add_library(radialis::certify ALIAS radialis-certify)
set_target_properties(radialis-certify PROPERTIES EXPORT_NAME certify)
target_include_directories(radialis-certify SYSTEM PUBLIC ${RADIALIS_ARB_DIR})
target_link_libraries(radialis-certify PUBLIC radialis ${RADIALIS_ARB} ${RADIALIS_FLINT})
# The time goes into GMP and Arb, so more optimisation only lengthens the build.
target_compile_options(radialis-certify PRIVATE $<$<CONFIG:Release>:-O1>)
radialis_precompile(radialis-certify)
