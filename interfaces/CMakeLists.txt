if(aerometry_lab_missing)
  message(FATAL_ERROR "The aerometry command needs ${aerometry_lab_missing}. "
                      "Install that, or set AEROMETRY_BUILD_EXAMPLES=OFF.")
endif()
find_package(CLI11 CONFIG REQUIRED)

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

set(records cli/main.cpp cli/subcommand.cpp cli/tubing.cpp cli/wind_tunnel.cpp page/requests.cpp)
set(flows cli/flows.cpp cli/shock_tube.cpp)
set(server page/server.cpp page/isolation.cpp ${assets})
add_executable(aerometry_command ${records} ${flows} ${server})
aerometry_configure(aerometry_command)
target_include_directories(aerometry_command PRIVATE page)
target_link_libraries(aerometry_command PRIVATE aerometry::lab CLI11::CLI11 ${httplib})

option(AEROMETRY_OPTIMISE_COMMAND "OFF builds the command several times as fast, for checks" ON)
mark_as_advanced(AEROMETRY_OPTIMISE_COMMAND)
if(NOT AEROMETRY_OPTIMISE_COMMAND)
  aerometry_unoptimised(aerometry_command)
else()
  aerometry_optimise_less(aerometry_command -O2)
  # What the units share is then optimised only once, which saves a quarter of the time to build.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    include(CheckIPOSupported)
    check_ipo_supported(RESULT at_link_time)
    set_target_properties(aerometry_command PROPERTIES INTERPROCEDURAL_OPTIMIZATION_RELEASE ${at_link_time})
    # The pragmas that silence false alarms in Boost's small_vector do not reach the linker.
    target_link_options(aerometry_command PRIVATE -Wno-stringop-overread -Wno-stringop-overflow)
  endif()
endif()

# Compiled in groups, so that the library's headers are parsed only twice, and its readers compiled once.
set_target_properties(aerometry_command PROPERTIES OUTPUT_NAME aerometry
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${records} PROPERTIES UNITY_GROUP records)
set_source_files_properties(${flows} PROPERTIES UNITY_GROUP flows)
set_source_files_properties(${server} PROPERTIES UNITY_GROUP server)

if(AEROMETRY_INSTALL)
  install(TARGETS aerometry_command)
endif()
