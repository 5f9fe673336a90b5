# Installs the headers, and the files that let find_package(coapt) find them.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/coapt)
configure_package_config_file(cmake/coapt-config.cmake.in coapt-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(coapt-config-version.cmake COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)

install(DIRECTORY include/coapt TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(FILES schema/case.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/coapt)
install(TARGETS coapt EXPORT coapt-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(COAPT_HAS_FILES)
  install(TARGETS coapt_files EXPORT coapt-targets)
endif()
if(COAPT_USE_PETSC)
  install(TARGETS coapt_cluster EXPORT coapt-cluster-targets)
  install(EXPORT coapt-cluster-targets NAMESPACE coapt:: DESTINATION ${package_dir})
  install(FILES cmake/coapt-cluster.cmake DESTINATION ${package_dir})
endif()
install(EXPORT coapt-targets NAMESPACE coapt:: DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/coapt-config.cmake ${PROJECT_BINARY_DIR}/coapt-config-version.cmake
        DESTINATION ${package_dir})
