# The tests use the bookkeeping of claims, and their schemes, too.
add_library(radialis-claims STATIC check.cpp listing.cpp cone.cpp cone_tables.cpp scattered_schemes.cpp)
target_include_directories(radialis-claims PUBLIC .)
target_link_libraries(radialis-claims PUBLIC radialis-harness radialis::certify)
radialis_share_precompiled(radialis-claims radialis-harness)

file(GLOB topics CONFIGURE_DEPENDS *_claims.cpp)
add_executable(proofs-check main.cpp questions.cpp ${topics})
# The library does the work, so the claims are compiled for a short build: as one unit, and without
# optimisation. That flag comes from the last dependency, since it must follow the harness's.
add_library(radialis-unoptimised INTERFACE)
target_compile_options(radialis-unoptimised INTERFACE $<$<CONFIG:Release,Sanitize>:-O0>)
target_link_libraries(proofs-check PRIVATE radialis-harness radialis-claims radialis-unoptimised)
set_target_properties(proofs-check PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_property(GLOBAL APPEND PROPERTY RADIALIS_REPORTING_PROGRAMS proofs-check)
