# The wheel: the core with its stub, and the command. scikit-build-core adds the folder aerometry/.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
nanobind_add_module(_core NB_DOMAIN aerometry NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
aerometry_configure(_core)
aerometry_optimise_less(_core -O2)
target_link_libraries(_core PRIVATE aerometry::compiled aerometry_jobs)
# Two units of about equal weight, so that the headers are parsed only twice.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP classes)
set_source_files_properties(core/equations.cpp PROPERTIES UNITY_GROUP equations)

nanobind_add_stub(core_stub MODULE _core OUTPUT _core.pyi PYTHON_PATH $<TARGET_FILE_DIR:_core> DEPENDS _core)

install(TARGETS _core LIBRARY DESTINATION aerometry)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_core.pyi DESTINATION aerometry)
install(TARGETS aerometry_command RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
