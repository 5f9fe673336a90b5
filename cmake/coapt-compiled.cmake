# The compiled forms of the library. They are built in the project that uses them, with its compiler and its flags, and
# only if something links them. The installed package includes this file too.

# A static library of the units in some folders of COAPT_SOURCES.
function(coapt_add_compiled name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "FOLDERS;LINKS;DEFINES")
  list(TRANSFORM library_FOLDERS REPLACE "(.+)" "${COAPT_SOURCES}/\\1/*.cpp")
  file(GLOB units CONFIGURE_DEPENDS ${library_FOLDERS})
  add_library(coapt_${name} STATIC EXCLUDE_FROM_ALL ${units})
  add_library(coapt::${name} ALIAS coapt_${name})
  target_link_libraries(coapt_${name} PUBLIC ${library_LINKS})
  target_compile_definitions(coapt_${name} PUBLIC ${library_DEFINES} PRIVATE COAPT_SOURCE)
  if(name STREQUAL compiled_base)
    target_precompile_headers(coapt_${name} PRIVATE ${COAPT_SOURCES}/shared.hpp)
  else()
    target_precompile_headers(coapt_${name} REUSE_FROM coapt_compiled_base)
  endif()
  set_target_properties(coapt_${name} PROPERTIES CXX_SCAN_FOR_MODULES OFF UNITY_BUILD OFF)
endfunction()

# The first two are parts of the others, and stand apart so that the demo can do with them alone.
if(NOT TARGET coapt::compiled)
  coapt_add_compiled(compiled_base FOLDERS common 2d LINKS coapt::coapt DEFINES COAPT_COMPILED)
  coapt_add_compiled(compiled_driver FOLDERS driver LINKS coapt::compiled_base)
  coapt_add_compiled(compiled_2d FOLDERS 2d/more LINKS coapt::compiled_base)
  coapt_add_compiled(compiled FOLDERS 3d LINKS coapt::compiled_driver coapt::compiled_2d)
  coapt_add_compiled(compiled_thick FOLDERS thick LINKS coapt::compiled DEFINES COAPT_COMPILED_THICK)
  if(TARGET coapt::files)
    coapt_add_compiled(compiled_files FOLDERS files LINKS coapt::compiled_thick coapt::files DEFINES COAPT_COMPILED_FILES)
  endif()
endif()
