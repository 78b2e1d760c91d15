# Build examples/*.yaml into the library. src/simulation/examples.c reads the list.

file(GLOB example_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/examples/*.yaml")
set(example_list "")
foreach(file IN LISTS example_files)
  cmake_path(GET file STEM name)
  string(MAKE_C_IDENTIFIER "example_${name}" symbol)
  menisk_embed(menisk_core ${symbol} "${file}")
  string(APPEND example_list " \\\n    X(\"${name}\", ${symbol})")
endforeach()
file(CONFIGURE OUTPUT generated/example_list.h
     CONTENT "#define EACH_EXAMPLE(X)@example_list@\n" @ONLY)
