# Installs the headers, the CMake package and the pkg-config files. The prefix may be moved later.
include(CMakePackageConfigHelpers)
install(DIRECTORY include/aerometry TYPE INCLUDE)

set(package_directory ${CMAKE_INSTALL_DATADIR}/cmake/aerometry)
write_basic_package_version_file(aerometry-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(TARGETS aerometry EXPORT aerometry-targets)
install(TARGETS aerometry_lab EXPORT aerometry-lab-targets)
install(EXPORT aerometry-targets NAMESPACE aerometry:: DESTINATION ${package_directory})
install(EXPORT aerometry-lab-targets NAMESPACE aerometry:: DESTINATION ${package_directory})
if(AEROMETRY_BUILD_COMPILED AND TARGET aerometry_compiled)
  install(TARGETS aerometry_compiled EXPORT aerometry-compiled-targets)
  install(EXPORT aerometry-compiled-targets NAMESPACE aerometry:: DESTINATION ${package_directory})
endif()
install(FILES cmake/aerometry-config.cmake cmake/plain_dependencies.cmake
              ${PROJECT_BINARY_DIR}/aerometry-config-version.cmake
        DESTINATION ${package_directory})

file(RELATIVE_PATH include_from_pkgconfig ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name aerometry aerometry-lab)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
endforeach()
