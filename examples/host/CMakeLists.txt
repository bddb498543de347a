cmake_minimum_required(VERSION 3.22)
project(esokit_example_host LANGUAGES CXX)

find_package(esokit REQUIRED)

add_executable(host host.cpp)
target_link_libraries(host PRIVATE esokit::esokit)
