# The libraries that libmenisk is built on, gathered in the target menisk_dependencies.

add_library(menisk_dependencies INTERFACE)

# menisk_find(DEBIAN_PACKAGE HEADER LIBRARY...) sets MENISK_LIBRARY_name. HEADER may be empty.
function(menisk_find package header)
  set(advice "is missing; on Debian and Ubuntu, install ${package}")
  if(header)
    string(MAKE_C_IDENTIFIER "MENISK_INCLUDE_${header}" directory)
    find_path(${directory} "${header}")
    if(NOT ${directory})
      message(FATAL_ERROR "The header ${header} ${advice}")
    endif()
    target_include_directories(menisk_dependencies SYSTEM INTERFACE "${${directory}}")
  endif()
  foreach(library IN LISTS ARGN)
    find_library(MENISK_LIBRARY_${library} ${library})
    if(NOT MENISK_LIBRARY_${library})
      message(FATAL_ERROR "The library ${library} ${advice}")
    endif()
  endforeach()
endfunction()

# The same, and link to the libraries.
function(menisk_require package header)
  menisk_find(${package} "${header}" ${ARGN})
  foreach(library IN LISTS ARGN)
    target_link_libraries(menisk_dependencies INTERFACE "${MENISK_LIBRARY_${library}}")
  endforeach()
endfunction()

menisk_require(libopenblas-dev "" openblas)
if(MENISK_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS C)
  target_link_libraries(menisk_dependencies INTERFACE ${MPI_C_LIBRARIES})
  set_source_files_properties(src/base/team.c PROPERTIES COMPILE_DEFINITIONS MENISK_MPI
                              INCLUDE_DIRECTORIES "${MPI_C_INCLUDE_DIRS}")
  menisk_require(libmumps-dev dmumps_c.h dmumps)
else()
  include(cmake/Mumps.cmake)
endif()
menisk_require(libsuitesparse-dev suitesparse/amd.h amd)
menisk_require(libyaml-dev yaml.h yaml)
menisk_require(libcgal-dev CGAL/version.h mpfr gmp)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
target_link_libraries(menisk_dependencies INTERFACE OpenMP::OpenMP_C Threads::Threads m)
