# Each tests/*/test_*.c and tests/python/test_*.py is one test, named after its file.

find_library(MENISK_LIBRARY_cmocka cmocka REQUIRED)
file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(menisk_test_support STATIC ${support_sources})
target_include_directories(menisk_test_support PUBLIC tests)
target_compile_definitions(menisk_test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# An archive of the library's objects, in which the internal functions can still be reached.
add_library(menisk_internals STATIC)
target_link_libraries(menisk_internals PUBLIC menisk_core)
target_link_libraries(menisk_test_support PUBLIC menisk_internals "${MENISK_LIBRARY_cmocka}")

file(GLOB_RECURSE c_tests CONFIGURE_DEPENDS tests/test_*.c)
foreach(source IN LISTS c_tests)
  cmake_path(GET source STEM name)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE menisk_test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
target_sources(test_estimate PRIVATE app/estimate.c)
target_sources(test_progress PRIVATE app/console.c app/job.c app/process.c app/progress.c)
target_link_options(test_progress PRIVATE LINKER:--wrap=menisk_event_count,--wrap=menisk_get_event)
target_link_options(test_direct PRIVATE LINKER:--wrap=dmumps_c)
target_link_options(test_expr_memory PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
target_link_options(test_no_memory PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
                    LINKER:--wrap=open,--wrap=rename,--wrap=unlink,--wrap=fdatasync)

# The C examples are built as a user would build them; test_c_examples.py runs them.
file(GLOB c_examples CONFIGURE_DEPENDS examples/*.c)
foreach(source IN LISTS c_examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} "${source}")
  target_link_libraries(example_${name} PRIVATE menisk m)
endforeach()

# Each includes its release's header, which lies beside it; test_releases.py runs them.
file(GLOB release_programs CONFIGURE_DEPENDS tests/releases/*/program.c)
foreach(source IN LISTS release_programs)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME release)
  add_executable(release_${release} "${source}")
  target_link_libraries(release_${release} PRIVATE menisk m)
endforeach()

# Debian's Python packages, such as VTK and meshio, belong to the system's interpreter.
find_program(MENISK_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB python_tests CONFIGURE_DEPENDS tests/python/test_*.py)
if(NOT MENISK_MPI)
  list(FILTER python_tests EXCLUDE REGEX "/test_mpi[^/]*$")
endif()
foreach(source IN LISTS python_tests)
  cmake_path(GET source STEM name)
  add_test(NAME ${name}.py COMMAND "${MENISK_PYTHON}" -B -m unittest ${name}
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests/python")
  set_tests_properties(${name}.py PROPERTIES
    ENVIRONMENT "MENISK=${PROJECT_BINARY_DIR}/menisk;MENISK_BUILD=${PROJECT_BINARY_DIR}")
endforeach()

# Without MENISK_FUZZ these are only compiled, which keeps them in step with the code.
file(GLOB fuzzers CONFIGURE_DEPENDS tests/fuzz/fuzz_*.c)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  if(MENISK_FUZZ)
    add_executable(${name} "${source}")
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT "${source}")
  endif()
  target_link_libraries(${name} PRIVATE menisk_test_support)
endforeach()
