# The `radialis` command. The library has taken that name as a target.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(radialis-cli ${sources})
set_target_properties(radialis-cli PROPERTIES OUTPUT_NAME radialis)
target_include_directories(radialis-cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(radialis-cli PRIVATE radialis-harness radialis::certify)
radialis_share_precompiled(radialis-cli radialis-harness)
