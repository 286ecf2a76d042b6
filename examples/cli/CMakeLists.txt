find_package(CLI11 CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET matio)
# toml++ is used header-only; its own CMake target would link a shared library.
find_path(AEROMETRY_TOML_INCLUDE_DIR toml++/toml.h REQUIRED)

set(subcommands calibrate.cpp correct.cpp files.cpp inspect.cpp mat_file.cpp output.cpp quantities.cpp
                response.cpp rig.cpp transducer.cpp tube.cpp tunnel.cpp velocity.cpp)
add_executable(aerometry_command main.cpp settings.cpp ${subcommands})
aerometry_configure(aerometry_command)
target_include_directories(aerometry_command SYSTEM PRIVATE ${AEROMETRY_TOML_INCLUDE_DIR})
target_link_libraries(aerometry_command PRIVATE CLI11::CLI11 PkgConfig::matio)

# Compiled as three units, so that the headers are parsed three times and not fifteen.
set_target_properties(aerometry_command PROPERTIES OUTPUT_NAME aerometry
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${subcommands} settings.cpp PROPERTIES UNITY_GROUP records)
set_source_files_properties(calibrate.cpp output.cpp quantities.cpp transducer.cpp tunnel.cpp velocity.cpp
                            PROPERTIES UNITY_GROUP flows)

if(AEROMETRY_INSTALL)
  install(TARGETS aerometry_command)
endif()
