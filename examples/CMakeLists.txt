# Each source is a program of the same name.

add_library(coapt_immersed STATIC instances/triangles.cpp instances/quadrilaterals.cpp)
target_link_libraries(coapt_immersed PUBLIC coapt_instances)
coapt_reuse_headers(coapt_immersed)

add_custom_target(coapt_examples)
add_dependencies(coapt_programs coapt_examples)
if(COAPT_HAS_FILES)
  add_subdirectory(cli)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE $<IF:$<IN_LIST:${name},aortic_valve$<SEMICOLON>left_heart>,coapt_space,coapt_immersed>)
  target_include_directories(${name} PRIVATE .)
  coapt_reuse_headers(${name})
  add_dependencies(coapt_examples ${name})
endforeach()
