# The `radialis` command. The library has taken that name as a target.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(radialis-cli ${cli_sources})
set_target_properties(radialis-cli PROPERTIES OUTPUT_NAME radialis)
target_link_libraries(radialis-cli PRIVATE radialis-harness radialis::certify)
radialis_share_precompiled(radialis-cli radialis-harness)
