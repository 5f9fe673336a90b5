# How Coapt's own examples, tests and benchmarks take the compiled library.

# All of it.
add_library(coapt_whole INTERFACE)
target_link_libraries(coapt_whole INTERFACE coapt::compiled_thick $<TARGET_NAME_IF_EXISTS:coapt_compiled_files>)

# A target that only precompiles some headers, for programs that link the same libraries.
function(coapt_add_headers target)
  cmake_parse_arguments(PARSE_ARGV 1 headers "" "" "LINKS;HEADERS")
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(${target} PRIVATE ${headers_LINKS})
  target_precompile_headers(${target} PRIVATE ${headers_HEADERS})
endfunction()

coapt_add_headers(program_headers LINKS coapt::compiled_thick HEADERS <coapt/coapt.hpp>)
