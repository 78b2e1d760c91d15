cmake_minimum_required(VERSION 3.22)
project(menisk VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Finite elements for viscous flows with free surfaces")

if(PROJECT_IS_TOP_LEVEL AND EXISTS "${PROJECT_SOURCE_DIR}/.git")
  set(developing ON)
else()
  set(developing OFF)
endif()
option(MENISK_MPI "Share a run among MPI ranks" OFF)
option(MENISK_TESTS "Build the tests and the C examples" ${PROJECT_IS_TOP_LEVEL})
option(MENISK_INSTALL "Add the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(MENISK_WERROR "Treat warnings as errors" ${developing})
option(MENISK_SANITIZE "Build with ASan and UBSan" OFF)
option(MENISK_FUZZ "Build the libFuzzer targets (Clang only)" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
  endif()
endif()

# These settings hold in this directory and below, and do not reach a parent project.
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
add_compile_definitions(_XOPEN_SOURCE=700)
# Vectors are passed only to functions that are inlined, so their ABI does not matter.
add_compile_options(-Wall -Wextra -Wshadow -Wno-psabi $<$<BOOL:${MENISK_WERROR}>:-Werror>
                    "$<$<COMPILE_LANGUAGE:C>:-ffp-contract=fast;-fno-math-errno>")
add_link_options(LINKER:--as-needed)
if(MENISK_SANITIZE OR MENISK_FUZZ)
  add_compile_options(-g1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      $<$<BOOL:${MENISK_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)

# The library's code is compiled once, for the shared library and for the tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c src/*.cpp)
add_library(menisk_core OBJECT ${sources})
target_include_directories(menisk_core PUBLIC include src PRIVATE "${PROJECT_BINARY_DIR}/generated")
target_link_libraries(menisk_core PUBLIC menisk_dependencies)
target_compile_definitions(menisk_core PUBLIC MENISK_VERSION="${PROJECT_VERSION}")
set_target_properties(menisk_core PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)
include(cmake/Examples.cmake)
include(cmake/Report.cmake)

add_library(menisk SHARED)
add_library(menisk::menisk ALIAS menisk)
target_link_libraries(menisk PRIVATE menisk_core)
target_include_directories(menisk PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_options(menisk PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map"
                    LINKER:-Bsymbolic-functions)
set_target_properties(menisk PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# The program sees only the public header, and links only to what the library exports.
file(GLOB program_sources CONFIGURE_DEPENDS app/*.c)
add_executable(menisk_program ${program_sources})
set_target_properties(menisk_program PROPERTIES OUTPUT_NAME menisk)
target_link_libraries(menisk_program PRIVATE menisk m)
target_link_options(menisk_program PRIVATE LINKER:--export-dynamic-symbol=openblas_num_threads_env
                    LINKER:--export-dynamic-symbol=openblas_omp_num_threads_env)
if(MENISK_MPI)
  target_link_libraries(menisk_program PRIVATE MPI::MPI_C)
  target_compile_definitions(menisk_program PRIVATE MENISK_MPI)
endif()

if(MENISK_INSTALL)
  include(cmake/Install.cmake)
endif()
if(MENISK_TESTS)
  enable_testing()
  include(cmake/Tests.cmake)
endif()
