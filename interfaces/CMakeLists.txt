if(aerometry_lab_missing)
  message(FATAL_ERROR "The aerometry command needs ${aerometry_lab_missing}. "
                      "Install that, or set AEROMETRY_BUILD_EXAMPLES=OFF.")
endif()
find_package(CLI11 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(aerometry_command ${sources})
aerometry_configure(aerometry_command)
aerometry_optimise_less(aerometry_command -O1)  # the work is done in the library
if(NOT AEROMETRY_OPTIMISE_COMMAND)
  aerometry_unoptimised(aerometry_command)
endif()
target_link_libraries(aerometry_command PRIVATE aerometry::compiled CLI11::CLI11)
# In groups, so that the headers are parsed only twice.
set_target_properties(aerometry_command PROPERTIES OUTPUT_NAME aerometry
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} page/requests.cpp PROPERTIES UNITY_GROUP jobs)

# Debian's cpp-httplib can be linked only with libstdc++.
option(AEROMETRY_BUILD_PAGE "Give the command `serve`, which needs cpp-httplib" ON)
if(AEROMETRY_BUILD_PAGE)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(HTTPLIB IMPORTED_TARGET cpp-httplib)
  if(HTTPLIB_FOUND)
    set(httplib PkgConfig::HTTPLIB)
  else()
    find_package(httplib CONFIG REQUIRED)
    set(httplib httplib::httplib)
  endif()

  # The page and the example inputs become part of the program.
  file(GLOB page CONFIGURE_DEPENDS page/assets/* ../examples/inputs/*)
  set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
  add_custom_command(OUTPUT ${assets} DEPENDS ${page} page/embed.cmake VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DOUTPUT=${assets} "-DFILES=${page}"
                             -P ${CMAKE_CURRENT_SOURCE_DIR}/page/embed.cmake)

  set(server page/server.cpp page/isolation.cpp ${assets})
  set_source_files_properties(${server} PROPERTIES UNITY_GROUP server)
  target_sources(aerometry_command PRIVATE page/requests.cpp ${server})
  target_include_directories(aerometry_command PRIVATE page)
  target_compile_definitions(aerometry_command PRIVATE AEROMETRY_PAGE)
  target_link_libraries(aerometry_command PRIVATE aerometry::json ${httplib})
endif()

if(AEROMETRY_INSTALL)
  install(TARGETS aerometry_command)
  if(AEROMETRY_SHARED)
    file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(aerometry_command PROPERTIES
                          INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries})
  endif()
endif()
