# The sequential MUMPS defines stubs with the names of MPI's Fortran routines. As a shared library it
# would call a host's real MPI in their place, and abort. So it is linked into libmenisk, where
# exports.map hides those names. Where its archives do not allow that, the shared library serves.

function(menisk_embed_mumps result)
  cmake_path(GET MENISK_LIBRARY_dmumps_seq PARENT_PATH folder)
  set(libraries "")
  foreach(name dmumps_seq mumps_common_seq mpiseq_seq pord_seq)
    if(NOT EXISTS "${folder}/lib${name}.a")
      return()
    endif()
    list(APPEND libraries "${folder}/lib${name}.a")
  endforeach()

  # What the archives call. Without the development packages, these names have a version in them.
  foreach(name esmumps scotch scotcherr gfortran)
    file(GLOB found "${folder}/lib${name}.so*" "${folder}/lib${name}-[0-9]*.so")
    if(found)
      list(GET found 0 first)
      list(APPEND libraries "${first}")
    endif()
  endforeach()
  list(APPEND libraries "${MENISK_LIBRARY_openblas}" m)

  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--no-undefined)
  set(CMAKE_REQUIRED_LIBRARIES ${libraries})
  check_c_source_compiles("void dmumps_c(void *); int main(void) { dmumps_c(0); }" MENISK_EMBED_MUMPS)
  if(MENISK_EMBED_MUMPS)
    set(${result} ${libraries} PARENT_SCOPE)
  endif()
endfunction()

menisk_find(libmumps-seq-dev dmumps_c.h dmumps_seq)
set(mumps "${MENISK_LIBRARY_dmumps_seq}")
menisk_embed_mumps(mumps)
if(NOT MENISK_EMBED_MUMPS)
  message(STATUS "MUMPS is linked as a shared library; a host that uses MPI needs MENISK_MPI")
endif()
target_link_libraries(menisk_dependencies INTERFACE ${mumps})
