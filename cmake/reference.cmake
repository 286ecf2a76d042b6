# The target `docs`: an HTML reference from the headers' comments, in <build>/docs/html. Where
# Python is installed, the target also fails on a public name that has no comment.
find_package(Doxygen QUIET)
find_program(AEROMETRY_SED sed)
find_program(AEROMETRY_PYTHON python3 HINTS /usr/bin)

if(NOT DOXYGEN_FOUND OR NOT AEROMETRY_SED)
  add_custom_target(docs
    COMMAND ${CMAKE_COMMAND} -E echo "The reference needs Doxygen and sed. Install them, then run cmake again."
    COMMAND ${CMAKE_COMMAND} -E false
    VERBATIM)
  return()
endif()

set(reference_folder ${PROJECT_BINARY_DIR}/docs)
configure_file(${PROJECT_SOURCE_DIR}/docs/Doxyfile.in ${PROJECT_BINARY_DIR}/Doxyfile @ONLY)

if(AEROMETRY_PYTHON)
  set(reference_check ${AEROMETRY_PYTHON} ${PROJECT_SOURCE_DIR}/tests/checks/undocumented.py
                      ${reference_folder}/xml)
else()
  set(reference_check ${CMAKE_COMMAND} -E echo "Without Python, missing comments are not looked for.")
endif()

# Doxygen leaves the pages of names that no longer exist, so each run starts afresh.
add_custom_target(docs
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${reference_folder}/html ${reference_folder}/xml
  COMMAND Doxygen::doxygen ${PROJECT_BINARY_DIR}/Doxyfile
  COMMAND ${reference_check}
  COMMENT "Writing the reference to ${reference_folder}/html/index.html"
  VERBATIM)
