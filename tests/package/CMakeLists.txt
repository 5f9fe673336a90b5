# A project that uses Coapt from its sources, which COAPT_SOURCE names.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

add_subdirectory(${COAPT_SOURCE} coapt)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE coapt::coapt)
