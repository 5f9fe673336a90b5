# How Coapt compiles its own examples, tests and benchmarks. None of this reaches a project that uses Coapt.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
  endif()
  find_program(COAPT_CCACHE ccache)
  if(COAPT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${COAPT_CCACHE})
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

add_library(coapt_program INTERFACE)
target_link_libraries(coapt_program INTERFACE coapt::coapt $<TARGET_NAME_IF_EXISTS:coapt_files>)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Options are aggregates whose members are meant to be left out. Five of GCC's warnings come from its optimiser,
  # and fire falsely inside Eigen, fmt, strings and the intrinsics, system headers or not, depending on the processor.
  target_compile_options(coapt_program INTERFACE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-maybe-uninitialized;-Wno-uninitialized;-Wno-stringop-overflow;-Wno-restrict>"
    $<$<BOOL:${COAPT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    target_compile_options(coapt_program INTERFACE -Wno-c2y-extensions)  # __COUNTER__, in doctest and Google Benchmark
  endif()
endif()
if(COAPT_NATIVE AND (COAPT_BUILD_EXAMPLES OR COAPT_BUILD_TESTS OR COAPT_BUILD_BENCH))
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native COAPT_HAS_MARCH_NATIVE)
  target_compile_options(coapt_program INTERFACE $<$<BOOL:${COAPT_HAS_MARCH_NATIVE}>:-march=native>)
endif()

# What every program would otherwise compile anew. A program builds without these too, only more slowly.
if(COAPT_BUILD_EXAMPLES OR COAPT_BUILD_TESTS OR COAPT_BUILD_BENCH)
  target_compile_definitions(coapt_program INTERFACE COAPT_SHARED_INSTANCES)
  if(COAPT_ONE_UNIT)
    if(NOT COAPT_BUILD_EXAMPLES OR NOT COAPT_HAS_FILES)
      message(FATAL_ERROR "COAPT_ONE_UNIT needs the examples, with pugixml, liblzma and muparser")
    endif()
    coapt_write_unit(examples.cpp ${COAPT_PROGRAM_SOURCES})
    add_library(coapt_instances STATIC ${PROJECT_BINARY_DIR}/examples.cpp)
    target_include_directories(coapt_instances PRIVATE examples ${PROJECT_BINARY_DIR}/examples)
  else()
    add_library(coapt_instances STATIC examples/instances/driver.cpp examples/instances/solvers.cpp)
  endif()
  target_link_libraries(coapt_instances PUBLIC coapt_program)
  if(COAPT_PRECOMPILE)
    file(CONFIGURE OUTPUT headers.cpp CONTENT "")
    add_library(coapt_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
    target_link_libraries(coapt_headers PRIVATE coapt_program)
    target_precompile_headers(coapt_headers PRIVATE <coapt/coapt.hpp>)
    if(COAPT_HAS_FILES)
      target_precompile_headers(coapt_headers PRIVATE <coapt/formats.hpp> <coapt/cases/case.hpp>)
    endif()
  endif()
endif()

function(coapt_reuse_headers target)
  if(COAPT_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM coapt_headers)
  endif()
endfunction()

if(TARGET coapt_instances)
  coapt_reuse_headers(coapt_instances)
  coapt_add_instances(coapt_space examples/instances/tetrahedra.cpp)
  coapt_add_instances(coapt_continua examples/instances/continua.cpp)
endif()

# Makes a program of all the sources in some folders, if they have any. They are compiled as one unit, because parsing and
# instantiating the same templates is most of what each would cost alone.
function(coapt_add_folder target folders)
  list(TRANSFORM folders APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${folders})
  if(sources)
    add_executable(${target} ${sources})
    target_link_libraries(${target} PRIVATE coapt_instances ${ARGN})
    coapt_reuse_headers(${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()
