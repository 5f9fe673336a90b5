# A project that uses Coapt: from its sources if COAPT_SOURCE names them, and as an installed package otherwise.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(COAPT_SOURCE)
  add_subdirectory(${COAPT_SOURCE} coapt)
else()
  find_package(coapt REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE coapt::coapt)
