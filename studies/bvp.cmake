add_library(radialis-collocation-report OBJECT collocation_report.cpp)
target_link_libraries(radialis-collocation-report PUBLIC radialis-harness)
radialis_share_precompiled(radialis-collocation-report radialis-harness)

radialis_study(poisson poisson_experiments.cpp)
target_link_libraries(study-poisson PRIVATE radialis-collocation-report PkgConfig::RADIALIS_LAPACK)
radialis_study(elasticity elasticity_report.cpp)
target_link_libraries(study-elasticity PRIVATE radialis-collocation-report)
radialis_study(mls mls_report.cpp)
