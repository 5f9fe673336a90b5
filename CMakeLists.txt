cmake_minimum_required(VERSION 3.21)

file(STRINGS include/coapt/core/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(coapt VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Finite elements for blood flow and the thin structures in it")

option(COAPT_USE_XSIMD "Use SIMD batches if xsimd is found" ON)
option(COAPT_USE_OPENMP "Use threads if OpenMP is found" ON)
option(COAPT_BUILD_EXAMPLES "Build the example programs" ${PROJECT_IS_TOP_LEVEL})
option(COAPT_BUILD_TESTS "Build the tests if doctest is found" ${PROJECT_IS_TOP_LEVEL})
option(COAPT_BUILD_BENCH "Build the benchmarks if Google Benchmark is found" ${PROJECT_IS_TOP_LEVEL})
option(COAPT_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
option(COAPT_NATIVE "Compile Coapt's own programs for this machine's processor" ON)
option(COAPT_WERROR "Treat warnings in Coapt's own programs as errors" OFF)

add_library(coapt INTERFACE)
add_library(coapt::coapt ALIAS coapt)
target_compile_features(coapt INTERFACE cxx_std_20)
target_include_directories(coapt INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

include(cmake/dependencies.cmake)
include(cmake/programs.cmake)
if(COAPT_INSTALL)
  include(cmake/install.cmake)
endif()

add_custom_target(coapt_programs)  # the examples and the benchmarks
if(COAPT_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(COAPT_BUILD_BENCH)
  add_subdirectory(bench)
endif()
if(COAPT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/lint.cmake)
