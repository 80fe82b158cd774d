radialis_study(shear-flow shear_flow_report.cpp)
radialis_study(rotating-cylinder)
radialis_study(vortex)
radialis_study(a-priori a_priori_report.cpp)
