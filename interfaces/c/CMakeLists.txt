# A shared library that exports the functions of aerometry.h and nothing else.
add_library(aerometry_c SHARED aerometry.cpp)
aerometry_front(aerometry_c)
target_link_libraries(aerometry_c PRIVATE aerometry_jobs)
target_include_directories(aerometry_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(aerometry_c PRIVATE
  $<$<PLATFORM_ID:Linux>:LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map>)
set_target_properties(aerometry_c PROPERTIES PUBLIC_HEADER aerometry.h SOVERSION 1
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib INSTALL_RPATH $ORIGIN)

if(AEROMETRY_INSTALL)
  install(TARGETS aerometry_c)
endif()
