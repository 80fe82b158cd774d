# The libraries that the core links. apt-packages.txt names their Debian packages.

find_package(Boost 1.74 REQUIRED COMPONENTS filesystem iostreams)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED)
find_package(Qhull REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RADIALIS_MPFR REQUIRED IMPORTED_TARGET mpfr gmp)
pkg_check_modules(RADIALIS_LAPACK REQUIRED IMPORTED_TARGET openblas lapacke)
find_path(RADIALIS_GNUPLOT_IOSTREAM_DIR gnuplot-iostream.h REQUIRED)
