# The units that clang-tidy sees. It spends most of its time in instances of Eigen's templates, which the sources have in
# common, so each unit includes many sources. None is ever compiled.

# A source with a main function goes in a namespace of its own, after the headers that it includes.
function(coapt_add_lint_unit name)
  cmake_parse_arguments(PARSE_ARGV 1 unit "" "" "SOURCES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS ${unit_SOURCES})
  set(text "")
  foreach(source IN LISTS sources)
    file(STRINGS ${source} mains REGEX "^int main\\(")
    if(mains)
      file(STRINGS ${source} includes REGEX "^#include")
      list(JOIN includes "  // NOLINT(readability-duplicate-include)\n" includes)
      get_filename_component(program ${source} NAME_WE)
      string(APPEND text "${includes}  // NOLINT(readability-duplicate-include)\n"
                         "namespace ${program}_program {\n#include \"${source}\"\n}\n")
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    else()
      string(APPEND text "#include \"${source}\"\n")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT lint/${name}.cpp CONTENT "${text}" @ONLY)
  add_library(lint_${name} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/lint/${name}.cpp)
  target_link_libraries(lint_${name} PRIVATE coapt_program ${unit_LIBRARIES})
  target_include_directories(lint_${name} PRIVATE examples ${PROJECT_BINARY_DIR}/examples)
endfunction()

if(TARGET coapt_validate AND TARGET coapt_bench AND COAPT_HAS_FILES)
  find_package(benchmark QUIET)  # its target is known only in the folder that looked for it
  coapt_add_lint_unit(programs SOURCES examples/instances/*.cpp examples/*.cpp examples/cli/*.cpp bench/*.cpp
                      LIBRARIES benchmark::benchmark)
  coapt_add_lint_unit(tests SOURCES tests/*/*.cpp LIBRARIES coapt_test_runner)
  coapt_use_examples(lint_tests)
endif()
