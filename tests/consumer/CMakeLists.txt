# A user's project, which gets aerometry in one of three ways.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(WAY STREQUAL "installed")
  find_package(aerometry 0.1 REQUIRED)
  add_compile_definitions(WHOLE_LIBRARY)
elseif(WAY STREQUAL "fetched")
  include(FetchContent)
  FetchContent_Declare(aerometry GIT_REPOSITORY file://${ORIGIN} GIT_TAG main)
  FetchContent_MakeAvailable(aerometry)
else()
  add_subdirectory(${ORIGIN} aerometry)
endif()

get_target_property(options aerometry::aerometry INTERFACE_COMPILE_OPTIONS)
if(options OR CMAKE_BUILD_TYPE OR TARGET aerometry_command OR TARGET test_main OR DEFINED CACHE{CLI11_DIR})
  message(FATAL_ERROR "aerometry forces flags, programs or dependencies on its consumer")
endif()

add_executable(consumer main.cpp other_unit.cpp)
target_link_libraries(consumer PRIVATE aerometry::aerometry)
