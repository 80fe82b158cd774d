# The libraries that the core links. apt-packages.txt names their Debian packages.

find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS filesystem iostreams)
# Eigen 5 refuses a request for 3.4, and Eigen 3.4 a range that goes past it.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Radialis needs Eigen 3.4 or later, and found ${Eigen3_VERSION}")
endif()
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED)
find_package(Qhull REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RADIALIS_MPFR REQUIRED IMPORTED_TARGET mpfr gmp)
pkg_check_modules(RADIALIS_LAPACK REQUIRED IMPORTED_TARGET openblas lapacke)
find_path(RADIALIS_GNUPLOT_IOSTREAM_DIR gnuplot-iostream.h REQUIRED)
find_path(RADIALIS_SPECTRA_DIR Spectra/GenEigsSolver.h REQUIRED)
find_path(RADIALIS_TOML_DIR toml++/toml.h REQUIRED)
