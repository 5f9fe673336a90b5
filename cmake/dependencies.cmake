# Finds the packages that the headers use. Their targets are imported, so their headers count as system headers.

find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Coapt needs Eigen 3.4 or newer, but found ${Eigen3_VERSION} in ${Eigen3_DIR}")
endif()
find_package(xtensor REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
target_link_libraries(coapt INTERFACE Eigen3::Eigen xtensor fmt::fmt nlohmann_json::nlohmann_json)

# Clang 19 finds two of the rebind_container specialisations of older xtensor ambiguous.
if(xtensor_VERSION VERSION_LESS 0.26)
  set(clang_19 "$<AND:$<CXX_COMPILER_ID:Clang>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,19>>")
  target_compile_options(coapt INTERFACE
    "$<$<AND:${clang_19},$<VERSION_LESS:$<CXX_COMPILER_VERSION>,20>>:-fno-relaxed-template-template-args;-Wno-deprecated-no-relaxed-template-template-args>")
endif()

set(COAPT_HAS_XSIMD OFF)
if(COAPT_USE_XSIMD)
  find_package(xsimd QUIET)
  if(xsimd_FOUND AND xsimd_VERSION VERSION_GREATER_EQUAL 8)
    set(COAPT_HAS_XSIMD ON)
    target_link_libraries(coapt INTERFACE xsimd)
    target_compile_definitions(coapt INTERFACE COAPT_HAS_XSIMD)
  endif()
endif()

set(COAPT_HAS_OPENMP OFF)
if(COAPT_USE_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    set(COAPT_HAS_OPENMP ON)
    target_link_libraries(coapt INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()

message(STATUS "Coapt ${PROJECT_VERSION}: xsimd ${COAPT_HAS_XSIMD}, OpenMP ${COAPT_HAS_OPENMP}")
