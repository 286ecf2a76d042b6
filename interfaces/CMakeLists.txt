if(aerometry_lab_missing)
  message(FATAL_ERROR "The aerometry command needs ${aerometry_lab_missing}. "
                      "Install that, or set AEROMETRY_BUILD_EXAMPLES=OFF.")
endif()
find_package(CLI11 CONFIG REQUIRED)

# A front on the compiled library. The work is done there, so a front needs little optimising.
function(aerometry_front target)
  aerometry_configure(${target})
  aerometry_optimise_less(${target} -O1)
  if(NOT AEROMETRY_OPTIMISE_COMMAND)
    aerometry_unoptimised(${target})
  endif()
  target_link_libraries(${target} PRIVATE aerometry::compiled)
endfunction()

# The subcommands, which the command, C and Python share. As one unit, the headers are parsed once.
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(aerometry_jobs OBJECT ${sources})
aerometry_front(aerometry_jobs)
target_link_libraries(aerometry_jobs PRIVATE CLI11::CLI11)
set_target_properties(aerometry_jobs PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(aerometry_command cli/main.cpp)
aerometry_front(aerometry_command)
target_link_libraries(aerometry_command PRIVATE aerometry_jobs CLI11::CLI11)
set_target_properties(aerometry_command PROPERTIES OUTPUT_NAME aerometry
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(cli/main.cpp page/requests.cpp PROPERTIES UNITY_GROUP main)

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

  # The page, the example inputs and the manual of each job become part of the program.
  file(GLOB page CONFIGURE_DEPENDS page/assets/* ../examples/inputs/* ../docs/jobs/*.md)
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

if(SKBUILD)
  add_subdirectory(python)
else()
  add_subdirectory(c)
endif()

if(AEROMETRY_INSTALL)
  install(TARGETS aerometry_command)
  if(AEROMETRY_SHARED)
    file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(aerometry_command PROPERTIES
                          INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries})
  endif()
endif()
