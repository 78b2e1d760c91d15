# cmake --install, with files for pkg-config and find_package, and the Debian package.
# Every path that is written into a file is relative, so that the installed tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(menisk_program PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
install(TARGETS menisk_program)
install(TARGETS menisk EXPORT menisk INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/menisk.h TYPE INCLUDE)

set(package_directory "${CMAKE_INSTALL_LIBDIR}/cmake/menisk")
install(EXPORT menisk NAMESPACE menisk:: FILE meniskConfig.cmake DESTINATION "${package_directory}")
write_basic_package_version_file(meniskConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/meniskConfigVersion.cmake" DESTINATION "${package_directory}")

file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/menisk.pc.in menisk.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/menisk.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

configure_file(docs/menisk.1.in menisk.1 @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/menisk.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY docs examples TYPE DOC PATTERN "*.in" EXCLUDE PATTERN "*.out" EXCLUDE)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The menisk developers")
set(CPACK_PACKAGE_DESCRIPTION "The menisk program, its C library and the library's header.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(MENISK_MPI)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
endif()
include(CPack)
