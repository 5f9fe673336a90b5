# Installs the headers, the units of the compiled library, and the files that let find_package(coapt) find them.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/coapt)
set(source_dir ${CMAKE_INSTALL_DATADIR}/coapt/src)
configure_package_config_file(cmake/coapt-config.cmake.in coapt-config.cmake INSTALL_DESTINATION ${package_dir}
                              PATH_VARS source_dir)
write_basic_package_version_file(coapt-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/coapt TYPE INCLUDE COMPONENT library)
install(DIRECTORY src/ DESTINATION ${source_dir} COMPONENT library)
install(FILES LICENSE CITATION.cff CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/coapt COMPONENT library)
install(FILES schema/case.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/coapt COMPONENT library)
install(TARGETS coapt EXPORT coapt-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT coapt-targets NAMESPACE coapt:: DESTINATION ${package_dir} COMPONENT library)
install(FILES ${PROJECT_BINARY_DIR}/coapt-config.cmake ${PROJECT_BINARY_DIR}/coapt-config-version.cmake
              cmake/coapt-optional.cmake cmake/coapt-compiled.cmake cmake/coapt-cluster.cmake
        DESTINATION ${package_dir} COMPONENT library)
