cmake_minimum_required(VERSION 3.25)
project(height LANGUAGES CXX)

set(RADIALIS_URL "" CACHE STRING "Build Radialis from this git repository, not the installed one")
if(RADIALIS_URL)
  include(FetchContent)
  FetchContent_Declare(radialis GIT_REPOSITORY ${RADIALIS_URL} GIT_TAG main)
  FetchContent_MakeAvailable(radialis)
else()
  find_package(radialis 0.1 REQUIRED)
endif()

add_executable(height height.cpp)
target_link_libraries(height PRIVATE radialis::radialis)
