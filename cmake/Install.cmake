# Installation, the package for find_package(radialis), and the Debian package.
# The components are library, command and studies.

option(RADIALIS_INSTALL "Add the rules for cmake --install and CPack" ${PROJECT_IS_TOP_LEVEL})
if(NOT RADIALIS_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/radialis)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)

set(libraries radialis)
set(package_groups core)
set(absent_rooms "")
if(TARGET radialis-certify)
  list(APPEND libraries radialis-certify)
  string(APPEND package_groups |certify)
else()
  list(APPEND absent_rooms PATTERN certify EXCLUDE)
endif()

# The back end is exported apart, so that only its users need MPI.
if(TARGET radialis-distributed)
  install(TARGETS radialis-distributed EXPORT radialis-distributed)
  install(EXPORT radialis-distributed NAMESPACE radialis:: FILE radialisDistributedTargets.cmake
          DESTINATION ${package_folder})
else()
  list(APPEND absent_rooms PATTERN distributed EXCLUDE)
endif()

install(TARGETS ${libraries} EXPORT radialis INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/radialis ${PROJECT_BINARY_DIR}/lib/include/radialis TYPE INCLUDE
        FILES_MATCHING PATTERN *.hpp PATTERN *.ipp ${absent_rooms})
install(EXPORT radialis NAMESPACE radialis:: FILE radialisTargets.cmake DESTINATION ${package_folder})

# The library is static, so its users link all that it links. They need none of its private headers.
file(STRINGS cmake/Dependencies.cmake dependencies REGEX "^(find_package|pkg_check_modules)")
list(TRANSFORM dependencies REPLACE "^find_package(.*) REQUIRED" "find_dependency\\1")
# Programs share Eigen's types with the library, so they need the version that it was built with.
list(TRANSFORM dependencies REPLACE "\\(Eigen3" "(Eigen3 ${Eigen3_VERSION_MAJOR}.${Eigen3_VERSION_MINOR}")
list(JOIN dependencies "\n" dependencies)
configure_file(cmake/radialisConfig.cmake.in package/radialisConfig.cmake @ONLY)
write_basic_package_version_file(package/radialisConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
install(FILES cmake/Quadmath.cmake DESTINATION ${package_folder})

if(TARGET radialis-cli)
  install(TARGETS radialis-cli COMPONENT command)
  if(TARGET radialis-mpi)
    install(TARGETS radialis-mpi COMPONENT command)
  endif()
  install(DIRECTORY docs/ TYPE DOC COMPONENT command)
  get_property(installed_studies GLOBAL PROPERTY RADIALIS_REPORTING_PROGRAMS)
  if(TARGET study-distributed)
    list(APPEND installed_studies study-distributed)
  endif()
  install(TARGETS ${installed_studies} COMPONENT studies)
endif()

file(STRINGS apt-packages.txt debian_packages REGEX "^(${package_groups}) (lib|g\\+\\+|gnuplot|fonts|pkgconf)")
list(TRANSFORM debian_packages REPLACE "^[a-z]+ (.*)" "\\1")
list(JOIN debian_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
find_program(RADIALIS_SHLIBDEPS dpkg-shlibdeps)
if(RADIALIS_SHLIBDEPS)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS cmake)
set(CPACK_PACKAGE_CONTACT "The Radialis project")
set(CPACK_PACKAGE_DESCRIPTION "The radialis command, the studies, and the C++ library.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
include(CPack)
