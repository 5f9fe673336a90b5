# Each source is a program of the same name.

# An example builds without these too, only more slowly.
add_library(coapt_instances STATIC instances/triangles.cpp instances/quadrilaterals.cpp)
target_link_libraries(coapt_instances PUBLIC coapt_program)
target_compile_definitions(coapt_instances INTERFACE COAPT_SHARED_INSTANCES)

add_custom_target(coapt_examples)
add_dependencies(coapt_programs coapt_examples)
if(COAPT_HAS_FILES)
  add_subdirectory(cli)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE coapt_instances)
  add_dependencies(coapt_examples ${name})
endforeach()
