add_library(radialis-adaptive-runs STATIC adaptive_runs.cpp problems/burgers_differences.cpp)
target_link_libraries(radialis-adaptive-runs PUBLIC radialis-harness)
radialis_share_precompiled(radialis-adaptive-runs radialis-harness)
# The finite differences are the one heavy loop outside the library.
set_source_files_properties(problems/burgers_differences.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

radialis_study(slotted-cylinder slotted_cylinder_report.cpp)
radialis_study(burgers burgers_report.cpp)
target_link_libraries(study-slotted-cylinder PRIVATE radialis-adaptive-runs)
target_link_libraries(study-burgers PRIVATE radialis-adaptive-runs)
