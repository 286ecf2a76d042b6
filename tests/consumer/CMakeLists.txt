# A user's project, which gets aerometry in one of three ways.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(WAY STREQUAL "installed")
  find_package(aerometry 0.1 REQUIRED)
  find_package(aerometry REQUIRED COMPONENTS lab compiled)
  add_compile_definitions(WHOLE_LIBRARY)
elseif(WAY STREQUAL "fetched")
  include(FetchContent)
  FetchContent_Declare(aerometry GIT_REPOSITORY file://${ORIGIN} GIT_TAG main)
  FetchContent_MakeAvailable(aerometry)
else()
  add_subdirectory(${ORIGIN} aerometry)
endif()

get_target_property(options aerometry::aerometry INTERFACE_COMPILE_OPTIONS)
get_target_property(libraries aerometry::aerometry INTERFACE_LINK_LIBRARIES)
if(NOT options MATCHES "^[^;]*MSVC>:/utf-8>$" OR libraries MATCHES "hdf5|toml" OR CMAKE_BUILD_TYPE
   OR TARGET aerometry_command OR TARGET test_main OR TARGET docs OR DEFINED CACHE{CLI11_DIR})
  message(FATAL_ERROR "aerometry forces flags, programs or dependencies on its consumer")
endif()

add_executable(consumer main.cpp other_unit.cpp)
target_link_libraries(consumer PRIVATE aerometry::aerometry)

# A subdirectory that does not link the compiled library must not build it: see run.cmake.
if(NOT WAY STREQUAL "subdirectory")
  add_executable(correct correct.cpp)
  target_link_libraries(correct PRIVATE aerometry::lab)
  add_executable(correct_compiled correct.cpp)
  target_link_libraries(correct_compiled PRIVATE aerometry::compiled)
endif()
