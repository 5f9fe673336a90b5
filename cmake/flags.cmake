# The flags of Coapt's own build: of the compiled library, the examples, the tests and the benchmarks alike.
# None of this reaches a project that uses Coapt.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Options are aggregates whose members are meant to be left out. Six of GCC's warnings come from its optimiser,
  # and fire falsely inside Eigen, fmt, strings and the intrinsics, system headers or not, depending on the processor.
  add_compile_options(
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-maybe-uninitialized;-Wno-uninitialized>"
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow;-Wno-restrict;-Wno-free-nonheap-object>"
    $<$<BOOL:${COAPT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    add_compile_options(-Wno-c2y-extensions)  # __COUNTER__, in doctest and Google Benchmark
  endif()
endif()
if(COAPT_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native COAPT_HAS_MARCH_NATIVE)
  add_compile_options($<$<BOOL:${COAPT_HAS_MARCH_NATIVE}>:-march=native>)
endif()
if(COAPT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -O1 -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")  # both only shorten the build
    add_compile_options(-fsanitize-address-outline-instrumentation
                        -fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/unsanitized.txt)
  endif()
endif()
