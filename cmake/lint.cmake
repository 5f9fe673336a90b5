# What clang-tidy reads. It spends most of its time in instances of Eigen's templates, which the sources have in common,
# so it is given many sources at once. None of this is ever compiled.

# A source NAME.cpp with a main function goes in the namespace NAME_program, after the headers that it includes.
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
    else()
      string(APPEND text "#include \"${source}\"\n")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT lint/${name}.cpp CONTENT "${text}" @ONLY)
  add_library(lint_${name} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/lint/${name}.cpp)
  target_link_libraries(lint_${name} PRIVATE coapt_whole ${unit_LIBRARIES})
  target_include_directories(lint_${name} PRIVATE bench examples ${PROJECT_BINARY_DIR}/examples)
endfunction()

if(TARGET coapt_validate AND TARGET coapt_bench AND COAPT_HAS_FILES)
  find_package(benchmark QUIET)  # its target is known only in the folder that looked for it
  coapt_add_lint_unit(models SOURCES src/2d/*.cpp src/2d/more/*.cpp src/3d/*.cpp src/common/*.cpp)
  coapt_add_lint_unit(others SOURCES src/driver/*.cpp src/files/*.cpp src/thick/*.cpp)
  coapt_add_lint_unit(programs SOURCES examples/*.cpp examples/cli/*.cpp bench/*.cpp bench/compile/*.?pp tests/release/*/*.cpp
                      LIBRARIES benchmark::benchmark)
  file(GLOB tests CONFIGURE_DEPENDS tests/*/*.cpp)
  list(FILTER tests EXCLUDE REGEX /tests/cluster/)
  coapt_add_lint_unit(tests SOURCES ${tests} LIBRARIES coapt_test_runner)
  coapt_use_examples(lint_tests)
  if(COAPT_USE_PETSC)  # apart, since PETSc has a Vec and a Mat of its own
    coapt_add_lint_unit(cluster SOURCES examples/cli/ranks/*.cpp bench/ranks/*.cpp tests/cluster/*.cpp LIBRARIES coapt::cluster)
  endif()
endif()
