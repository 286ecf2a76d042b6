cmake_minimum_required(VERSION 3.21)
project(aerometry VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Wind-tunnel and shock-tunnel results with defensible uncertainties")

option(AEROMETRY_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_BUILD_EXAMPLES "Build the examples and the aerometry command" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_NATIVE "Tune this project's own programs for the host CPU" ${PROJECT_IS_TOP_LEVEL})
option(AEROMETRY_WERROR "Treat warnings in this project's own programs as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/programs.cmake)

add_library(aerometry INTERFACE)
add_library(aerometry::aerometry ALIAS aerometry)
target_compile_features(aerometry INTERFACE cxx_std_20)
target_include_directories(aerometry INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(aerometry INTERFACE Boost::headers xtensor xsimd aerometry::kissfft
                                          Threads::Threads)

if(AEROMETRY_BUILD_TESTS)
  enable_testing()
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
  include(CMakePackageConfigHelpers)
  set(package_directory ${CMAKE_INSTALL_DATADIR}/cmake/aerometry)
  write_basic_package_version_file(aerometry-config-version.cmake
                                   COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
  install(DIRECTORY include/aerometry TYPE INCLUDE)
  install(TARGETS aerometry EXPORT aerometry-targets)
  install(EXPORT aerometry-targets NAMESPACE aerometry:: DESTINATION ${package_directory})
  install(FILES cmake/aerometry-config.cmake cmake/dependencies.cmake
                ${PROJECT_BINARY_DIR}/aerometry-config-version.cmake
          DESTINATION ${package_directory})
endif()
