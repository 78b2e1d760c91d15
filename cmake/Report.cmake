# Join src/output/page into one HTML file, and build that into the library as `report_page`.
#
# The scripts are modules, so that linters check what each takes from the others. Joined, they
# share one scope and need no imports. main.js starts the page, so it goes last.

function(menisk_join_page folder output)
  file(GLOB modules CONFIGURE_DEPENDS "${folder}/*.js")
  list(REMOVE_ITEM modules "${folder}/main.js")
  set(SCRIPT "\n")
  foreach(module IN LISTS modules ITEMS "${folder}/main.js")
    file(READ "${module}" text)
    string(REGEX REPLACE "\nimport [^;]*;" "" text "${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    string(APPEND SCRIPT "${text}")
  endforeach()
  file(READ "${folder}/report.css" STYLE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
               ${modules} "${folder}/main.js" "${folder}/report.css")
  configure_file("${folder}/report.html" "${output}" @ONLY)
endfunction()

menisk_join_page("${PROJECT_SOURCE_DIR}/src/output/page" "${PROJECT_BINARY_DIR}/generated/report.html")
menisk_embed(menisk_core report_page "${PROJECT_BINARY_DIR}/generated/report.html")
