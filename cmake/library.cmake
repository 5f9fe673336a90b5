# The targets that users link. The packages that they need are imported, so their headers
# count as system headers.

find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Coapt needs Eigen 3.4 or newer, but found ${Eigen3_VERSION} in ${Eigen3_DIR}")
endif()
find_package(xtensor REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PNG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(FastFloat REQUIRED)
find_path(coapt_utf8_folder utf8.h PATH_SUFFIXES utf8cpp NO_CACHE REQUIRED)  # of utfcpp, which may have no package

add_library(coapt INTERFACE)
add_library(coapt::coapt ALIAS coapt)
target_compile_features(coapt INTERFACE cxx_std_20)
target_include_directories(coapt INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(coapt INTERFACE Eigen3::Eigen xtensor fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB PNG::PNG
                                      CLI11::CLI11 FastFloat::fast_float)
target_include_directories(coapt SYSTEM INTERFACE $<BUILD_INTERFACE:${coapt_utf8_folder}>)

# An installed package looks for these again where it is used.
include(${CMAKE_CURRENT_LIST_DIR}/coapt-optional.cmake)
target_link_libraries(coapt INTERFACE "$<BUILD_INTERFACE:${COAPT_OPTIONAL_LIBRARIES}>")
target_compile_definitions(coapt INTERFACE "$<BUILD_INTERFACE:${COAPT_OPTIONAL_DEFINITIONS}>")

if(COAPT_HAS_FILES)
  add_library(coapt_files INTERFACE)
  add_library(coapt::files ALIAS coapt_files)
  target_link_libraries(coapt_files INTERFACE coapt ${COAPT_FILES_LIBRARIES})
endif()

set(COAPT_SOURCES ${PROJECT_SOURCE_DIR}/src)
include(${CMAKE_CURRENT_LIST_DIR}/coapt-compiled.cmake)

if(COAPT_USE_PETSC)
  include(${CMAKE_CURRENT_LIST_DIR}/coapt-cluster.cmake)
  if(NOT TARGET coapt::cluster)
    message(FATAL_ERROR "COAPT_USE_PETSC is on, but these were not found: ${COAPT_CLUSTER_MISSING}")
  endif()
endif()

message(STATUS "Coapt ${PROJECT_VERSION}: xsimd ${COAPT_HAS_XSIMD}, OpenMP ${COAPT_HAS_OPENMP}, "
               "SuiteSparse ${COAPT_HAS_SUITESPARSE}, PETSc ${COAPT_USE_PETSC}, mesh and case files (pugixml, liblzma, muparser) ${COAPT_HAS_FILES}")
