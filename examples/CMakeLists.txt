# Each source is a program of the same name.

add_custom_target(coapt_examples)
add_dependencies(coapt_programs coapt_examples)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE coapt_program)
  add_dependencies(coapt_examples ${name})
endforeach()
