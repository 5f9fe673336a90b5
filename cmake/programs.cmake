# How Coapt compiles its own examples, tests and benchmarks. None of this reaches a project that uses Coapt.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()
find_program(COAPT_CCACHE ccache)
if(COAPT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${COAPT_CCACHE})
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

add_library(coapt_program INTERFACE)
target_link_libraries(coapt_program INTERFACE coapt::coapt $<TARGET_NAME_IF_EXISTS:coapt_files>)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Options are aggregates whose members are meant to be left out. Six of GCC's warnings come from its optimiser,
  # and fire falsely inside Eigen, fmt, strings and the intrinsics, system headers or not, depending on the processor.
  target_compile_options(coapt_program INTERFACE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-maybe-uninitialized;-Wno-uninitialized>"
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow;-Wno-restrict;-Wno-free-nonheap-object>"
    $<$<BOOL:${COAPT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    target_compile_options(coapt_program INTERFACE -Wno-c2y-extensions)  # __COUNTER__, in doctest and Google Benchmark
  endif()
endif()
if(COAPT_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native COAPT_HAS_MARCH_NATIVE)
  target_compile_options(coapt_program INTERFACE $<$<BOOL:${COAPT_HAS_MARCH_NATIVE}>:-march=native>)
endif()
if(COAPT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(coapt_program INTERFACE ${sanitizers} -O1 -fno-omit-frame-pointer)
  target_link_options(coapt_program INTERFACE ${sanitizers})
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")  # both only shorten the build
    target_compile_options(coapt_program INTERFACE -fsanitize-address-outline-instrumentation
                           -fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/unsanitized.txt)
  endif()
endif()

set(COAPT_SHARED_HEADER ${PROJECT_SOURCE_DIR}/examples/instances/shared.hpp)
if(COAPT_PRECOMPILE)
  file(CONFIGURE OUTPUT headers.cpp CONTENT "")
  add_library(coapt_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
  target_link_libraries(coapt_headers PRIVATE coapt_program)
  target_precompile_headers(coapt_headers PRIVATE ${COAPT_SHARED_HEADER})
  if(COAPT_HAS_FILES)
    target_precompile_headers(coapt_headers PRIVATE <coapt/formats.hpp> <coapt/cases/case.hpp>)
  endif()
endif()

# Puts the shared header before each source, compiled already unless the target says OWN_FLAGS.
function(coapt_share_header target)
  if(COAPT_PRECOMPILE AND NOT "OWN_FLAGS" IN_LIST ARGN)
    target_precompile_headers(${target} REUSE_FROM coapt_headers)
  else()
    target_compile_options(${target} PRIVATE "SHELL:-include \"${COAPT_SHARED_HEADER}\"")
  endif()
endfunction()

# The instances that the header declares. coapt_plane has those of programs in 2D, and coapt_instances has them all.
if(COAPT_ONE_UNIT)
  if(NOT COAPT_BUILD_EXAMPLES)
    message(FATAL_ERROR "COAPT_ONE_UNIT needs COAPT_BUILD_EXAMPLES")
  endif()
  coapt_write_unit(examples.cpp ${COAPT_PROGRAM_SOURCES})
  add_library(coapt_plane STATIC ${PROJECT_BINARY_DIR}/examples.cpp)
  target_include_directories(coapt_plane PRIVATE examples examples/instances ${PROJECT_BINARY_DIR}/examples)
  add_library(coapt_instances ALIAS coapt_plane)
else()
  add_library(coapt_plane STATIC EXCLUDE_FROM_ALL examples/instances/triangles.cpp examples/instances/quadrilaterals.cpp
                                 examples/instances/driver.cpp examples/instances/solvers.cpp)
  add_library(coapt_instances STATIC EXCLUDE_FROM_ALL examples/instances/valves.cpp examples/instances/continua.cpp
                                     examples/instances/space.cpp)
  target_link_libraries(coapt_instances PUBLIC coapt_plane)
  coapt_share_header(coapt_instances)
endif()
target_link_libraries(coapt_plane PUBLIC coapt_program)
coapt_share_header(coapt_plane)

# Makes a program of all the sources in some folders, if they have any. They are compiled as one unit, because parsing and
# instantiating the same templates is most of what each would cost alone.
function(coapt_add_folder target folders)
  list(TRANSFORM folders APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${folders})
  if(sources)
    add_executable(${target} ${sources})
    target_link_libraries(${target} PRIVATE coapt_instances ${ARGN})
    coapt_share_header(${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()
