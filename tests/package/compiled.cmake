# Adds the program "compiled", on the compiled library, to a project that has found Coapt.
# That takes minutes, so unless COAPT_WHOLE is in the environment the library is cut to the two units of a mesh.

if(DEFINED ENV{COAPT_WHOLE})
  add_executable(compiled ${CMAKE_CURRENT_LIST_DIR}/../release/1.0/valve.cpp)
  target_link_libraries(compiled PRIVATE coapt::compiled)
else()
  get_target_property(units coapt_compiled_base SOURCES)
  list(FILTER units INCLUDE REGEX "/(common/core|2d/mesh)\\.cpp$")
  set_target_properties(coapt_compiled_base PROPERTIES SOURCES "${units}")
  add_executable(compiled ${CMAKE_CURRENT_LIST_DIR}/square.cpp)
  target_link_libraries(compiled PRIVATE coapt::compiled_base)
endif()
