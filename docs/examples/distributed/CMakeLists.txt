cmake_minimum_required(VERSION 3.25)
project(transport LANGUAGES CXX)

find_package(radialis REQUIRED COMPONENTS distributed)
add_executable(transport transport.cpp)
target_link_libraries(transport PRIVATE radialis::distributed)
