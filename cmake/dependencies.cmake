# Finds the packages that the headers use. Their targets are imported, so their headers count as system headers.

find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Coapt needs Eigen 3.4 or newer, but found ${Eigen3_VERSION} in ${Eigen3_DIR}")
endif()
find_package(xtensor REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB REQUIRED)
target_link_libraries(coapt INTERFACE Eigen3::Eigen xtensor fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)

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

# Mesh files and case files, in formats/ and cases/. The rest of the library does without their packages.
set(COAPT_HAS_FILES OFF)
if(COAPT_USE_FILES)
  find_package(pugixml QUIET)
  find_package(LibLZMA QUIET)
  find_package(muparser QUIET)
  if(pugixml_FOUND AND LibLZMA_FOUND AND muparser_FOUND)
    set(COAPT_HAS_FILES ON)
    add_library(coapt_files INTERFACE)
    add_library(coapt::files ALIAS coapt_files)
    set_target_properties(coapt_files PROPERTIES EXPORT_NAME files)
    target_link_libraries(coapt_files INTERFACE coapt pugixml::pugixml LibLZMA::LibLZMA muparser::muparser)
  endif()
endif()

# Many machines, in cluster/.
if(COAPT_USE_PETSC)
  include(${CMAKE_CURRENT_LIST_DIR}/coapt-cluster.cmake)
  if(NOT TARGET coapt::cluster_packages)
    list(JOIN COAPT_CLUSTER_MISSING "; " missing)
    message(FATAL_ERROR "COAPT_USE_PETSC is on, but these were not found: ${missing}")
  endif()
  add_library(coapt_cluster INTERFACE)
  add_library(coapt::cluster ALIAS coapt_cluster)
  set_target_properties(coapt_cluster PROPERTIES EXPORT_NAME cluster)
  target_link_libraries(coapt_cluster INTERFACE coapt coapt::cluster_packages)
endif()

message(STATUS "Coapt ${PROJECT_VERSION}: xsimd ${COAPT_HAS_XSIMD}, OpenMP ${COAPT_HAS_OPENMP}, PETSc ${COAPT_USE_PETSC}, "
               "mesh and case files (pugixml, liblzma, muparser) ${COAPT_HAS_FILES}")
