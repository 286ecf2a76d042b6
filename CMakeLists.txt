cmake_minimum_required(VERSION 3.21)
project(aerometry VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Wind-tunnel and shock-tunnel results with defensible uncertainties")

option(AEROMETRY_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_BUILD_EXAMPLES "Build the examples and the aerometry command" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_BUILD_COMPILED "Build and install aerometry::compiled, even if nothing here links it"
       ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_NATIVE "Tune this project's own programs for the host CPU; older ones cannot run them" OFF)
option(AEROMETRY_WERROR "Treat warnings in this project's own programs as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/programs.cmake)

find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(xsimd CONFIG REQUIRED)
find_package(xtensor CONFIG REQUIRED)
include(cmake/plain_dependencies.cmake)
if(aerometry_missing)
  message(FATAL_ERROR "aerometry cannot find ${aerometry_missing}.")
endif()

add_library(aerometry INTERFACE)
add_library(aerometry::aerometry ALIAS aerometry)
target_compile_features(aerometry INTERFACE cxx_std_20)
target_include_directories(aerometry INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(aerometry INTERFACE Boost::headers xtensor xsimd aerometry::kissfft
                                          aerometry::fast_float Threads::Threads ${CMAKE_DL_LIBS})
# The headers hold UTF-8 text, which MSVC would read in the machine's code page.
target_compile_options(aerometry INTERFACE $<$<COMPILE_LANG_AND_ID:CXX,MSVC>:/utf-8>)

# It costs nothing unless it is linked. If its dependencies are missing, its headers name them.
add_library(aerometry_lab INTERFACE)
add_library(aerometry::lab ALIAS aerometry_lab)
set_target_properties(aerometry_lab PROPERTIES EXPORT_NAME lab)
target_link_libraries(aerometry_lab INTERFACE aerometry aerometry::toml aerometry::json aerometry::hdf5
                                              aerometry::zlib aerometry::zip aerometry::expat aerometry::sndfile)

if(NOT aerometry_lab_missing)
  add_subdirectory(interfaces/library)
endif()

if(AEROMETRY_BUILD_TESTS)
  enable_testing()
endif()
if(AEROMETRY_BUILD_EXAMPLES OR SKBUILD)
  add_subdirectory(interfaces)
endif()
if(AEROMETRY_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(AEROMETRY_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(AEROMETRY_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

if(AEROMETRY_INSTALL)
  include(cmake/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/reference.cmake)
endif()
