# aerometry::compiled: the bodies of the headers, built once. It is static unless
# BUILD_SHARED_LIBS or AEROMETRY_SHARED is on.
option(AEROMETRY_SHARED "Build aerometry::compiled as a shared library" ${BUILD_SHARED_LIBS})
option(AEROMETRY_OPTIMISE_COMMAND "OFF builds the library and the command several times as fast, for checks" ON)
mark_as_advanced(AEROMETRY_OPTIMISE_COMMAND)

set(kind STATIC)
# A DLL would keep a counter of error sources apart from its program's, and their identities would clash.
if(AEROMETRY_SHARED AND NOT WIN32)
  set(kind SHARED)
endif()
add_library(aerometry_compiled ${kind})
add_library(aerometry::compiled ALIAS aerometry_compiled)
aerometry_configure(aerometry_compiled)
aerometry_optimise_less(aerometry_compiled -O2)
if(NOT AEROMETRY_OPTIMISE_COMMAND)
  aerometry_unoptimised(aerometry_compiled)
endif()
target_compile_definitions(aerometry_compiled PUBLIC AEROMETRY_COMPILED)
target_compile_options(aerometry_compiled PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)
target_link_libraries(aerometry_compiled PUBLIC aerometry
  PRIVATE $<BUILD_INTERFACE:aerometry::toml> $<BUILD_INTERFACE:aerometry::json> aerometry::hdf5 aerometry::zlib
          aerometry::zip aerometry::expat aerometry::sndfile)
set_target_properties(aerometry_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME aerometry
                      POSITION_INDEPENDENT_CODE ON VERSION ${PROJECT_VERSION}
                      UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
if(NOT AEROMETRY_BUILD_COMPILED)
  set_target_properties(aerometry_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# One unit from the bodies under these folders. Those that share templates are together, so that
# each is optimised once.
function(aerometry_unit name)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/include/aerometry/\\0/*.inl")
  file(GLOB_RECURSE bodies CONFIGURE_DEPENDS ${ARGN})
  set_source_files_properties(${bodies} PROPERTIES LANGUAGE CXX UNITY_GROUP ${name})
  target_sources(aerometry_compiled PRIVATE ${bodies})
endfunction()

aerometry_unit(flows gas shock_tunnel lab/detail/shots)
aerometry_unit(reduction wind_tunnel velocity lab/detail/reduction lab/detail/expression lab/detail/velocity)
aerometry_unit(lines tubing lab/detail/lines)
aerometry_unit(signals signal probes shock_tube lab/detail/transducers)
aerometry_unit(engine numeric uncertainty)
aerometry_unit(records io lab/detail/formats)
aerometry_unit(settings lab/detail/settings lab/detail/saved lab/detail/job lab/detail/report)
