# Each source is a program of the same name.

add_custom_target(coapt_examples)
add_dependencies(coapt_programs coapt_examples)
if(COAPT_HAS_FILES)
  add_subdirectory(cli)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  if(name MATCHES "^(open_valve|closed_valve|vesicle)$")  # the demo, which waits for nothing in 3D
    target_link_libraries(${name} PRIVATE coapt::compiled_driver)
  else()
    target_link_libraries(${name} PRIVATE coapt::compiled_thick)
    target_precompile_headers(${name} REUSE_FROM program_headers)
  endif()
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  add_dependencies(coapt_examples ${name})
endforeach()
