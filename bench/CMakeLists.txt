find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Coapt: Google Benchmark was not found, so the benchmarks are left out")
  return()
endif()

coapt_add_folder(coapt_bench ${CMAKE_CURRENT_SOURCE_DIR} benchmark::benchmark_main)
