# Each case is a CTest test, named after its folder. All share one compiled runner.

find_package(doctest QUIET)
if(NOT doctest_FOUND)
  message(STATUS "Coapt: doctest was not found, so the tests are left out")
  return()
endif()
include(${doctest_DIR}/doctest.cmake)

add_library(coapt_test_runner OBJECT main.cpp)
target_link_libraries(coapt_test_runner PUBLIC coapt_whole doctest::doctest)
target_include_directories(coapt_test_runner PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(coapt_test_runner PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# The kernels are in the library, so the tests' own code needs little optimisation.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options($<$<CONFIG:Release>:-O1>)
endif()
coapt_add_headers(test_headers LINKS coapt_test_runner HEADERS <doctest/doctest.h> <coapt/coapt.hpp>)

function(coapt_add_test_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE coapt_test_runner)
  target_precompile_headers(${target} REUSE_FROM test_headers)
endfunction()

# For the programs that run the examples or read their reference curves.
function(coapt_use_examples target)
  target_compile_definitions(${target} PRIVATE COAPT_EXAMPLES_DIR="${PROJECT_BINARY_DIR}/examples"
                                               COAPT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/examples)
  add_dependencies(${target} coapt_examples)
endfunction()

add_custom_target(coapt_tests)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders cluster fuzz manual package release validation)
if(NOT COAPT_HAS_FILES)
  list(REMOVE_ITEM folders cases formats)
endif()
if(NOT COAPT_BUILD_EXAMPLES)
  list(REMOVE_ITEM folders cases programs)
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  coapt_add_test_program(test_${folder} ${sources})
  add_dependencies(coapt_tests test_${folder})
  # Tests run side by side, where a thread that spins while it waits would starve the others.
  doctest_discover_tests(test_${folder} TEST_PREFIX "${folder}/" ADD_LABELS 0 PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
foreach(folder IN ITEMS cases programs)
  if(TARGET test_${folder})
    coapt_use_examples(test_${folder})
  endif()
endforeach()

if(TARGET test_cases AND COAPT_USE_PETSC)
  add_executable(roll_call cluster/roll_call.cpp)
  target_link_libraries(roll_call PRIVATE coapt::coapt MPI::MPI_CXX)
  add_dependencies(test_cases roll_call)
  target_compile_definitions(test_cases PRIVATE COAPT_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

# The schema against the case files. Debian's packages are for its own Python, which need not be the first on the path.
find_program(COAPT_PYTHON python3 HINTS /usr/bin)
if(TARGET test_cases AND COAPT_PYTHON)
  add_test(NAME cases/schema COMMAND ${COAPT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cases/check_schema.py
                                     $<TARGET_FILE:coapt_command> ${PROJECT_SOURCE_DIR})
  set_tests_properties(cases/schema PROPERTIES SKIP_RETURN_CODE 77)
endif()

if(COAPT_BUILD_EXAMPLES AND COAPT_HAS_FILES)
  file(GLOB sources CONFIGURE_DEPENDS validation/*.cpp)
  coapt_add_test_program(coapt_validate ${sources})
  set_target_properties(coapt_validate PROPERTIES EXCLUDE_FROM_ALL ON)
  coapt_use_examples(coapt_validate)
  if(COAPT_USE_PETSC)
    target_compile_definitions(coapt_validate PRIVATE COAPT_MPIEXEC="${MPIEXEC_EXECUTABLE}")
  endif()
endif()

add_subdirectory(package)
if(COAPT_PYTHON)
  add_subdirectory(manual)
endif()
