# Coapt as an outsider meets it. The compilers take turns.

add_custom_target(test_package)  # These tests compile for themselves.
set(COAPT_CONSUMER_COMPILERS ${CMAKE_CXX_COMPILER} CACHE STRING "The compilers of the tests that use Coapt as a package")
get_target_property(eigen Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)

find_program(COAPT_DPKG_DEB dpkg-deb)
set(installed install archive $<$<BOOL:${COAPT_DPKG_DEB}>:deb>)
set(subproject fetch_content add_subdirectory)
set(plain plain)
set(compilers ${COAPT_CONSUMER_COMPILERS})
foreach(kind IN ITEMS installed subproject plain)
  list(POP_FRONT compilers compiler)
  list(APPEND compilers ${compiler})
  add_test(NAME package/${kind} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/use.sh ${compiler} ${${kind}} COMMAND_EXPAND_LISTS)
  set_tests_properties(package/${kind} PROPERTIES COST 100
                       ENVIRONMENT "EIGEN=${eigen};CMAKE_GENERATOR=${CMAKE_GENERATOR};OMP_NUM_THREADS=1")
endforeach()

list(GET COAPT_CONSUMER_COMPILERS 0 compiler)
add_test(NAME package/flags COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_flags.sh ${compiler} -std=c++20
                                    -I${PROJECT_SOURCE_DIR}/include -I${eigen})
if(COAPT_PYTHON)
  add_test(NAME package/misfits COMMAND ${COAPT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_misfits.py ${compiler} -std=c++20 -DCOAPT_COMPILED
                                        -I${PROJECT_SOURCE_DIR}/include -I${eigen})
  add_test(NAME package/layers COMMAND ${COAPT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_layers.py ${PROJECT_SOURCE_DIR})
endif()
