# Each source is a program of the same name.

coapt_add_instances(coapt_immersed instances/triangles.cpp instances/quadrilaterals.cpp)

add_custom_target(coapt_examples)
add_dependencies(coapt_programs coapt_examples)
if(COAPT_HAS_FILES)
  add_subdirectory(cli)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  if(name MATCHES "^(aortic_valve|left_heart)$")
    coapt_add_example(${name} coapt_space ${source})
  elseif(name MATCHES "^(ball_impact|oscillating_beam|thick_tube|turek_hron|venous_valve)$")
    coapt_add_example(${name} coapt_continua ${source})
  else()
    coapt_add_example(${name} coapt_immersed ${source})
  endif()
endforeach()
