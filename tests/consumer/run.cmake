# Builds and runs the consumer project in one WAY.
function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

set(work ${BUILD}/tests/consumer_${WAY})
file(REMOVE_RECURSE ${work})
set(origin ${SOURCE})
if(WAY STREQUAL "installed")
  run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/prefix)
  if(EXISTS ${BUILD}/bin/aerometry)
    run(${work}/prefix/bin/aerometry --version)
  endif()
elseif(WAY STREQUAL "fetched")
  set(origin ${work}/origin)
  file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/cmake ${SOURCE}/include ${SOURCE}/interfaces DESTINATION ${origin})
  run(git init --quiet --initial-branch=main ${origin})
  run(git -C ${origin} add .)
  run(git -C ${origin} -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false
      commit --quiet --message=copy)
endif()
run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR} -B ${work}/build -G ${GENERATOR} -DWAY=${WAY} -DORIGIN=${origin}
    -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${work}/prefix --no-warn-unused-cli)
run(${CMAKE_COMMAND} --build ${work}/build --parallel 2)
run(${work}/build/consumer)

if(WAY STREQUAL "subdirectory")
  file(GLOB_RECURSE built ${work}/build/*libaerometry*)
  if(built)
    message(FATAL_ERROR "aerometry::compiled was built, though nothing links it")
  endif()
else()
  file(COPY ${SOURCE}/tests/released/saved/fitted.toml ${SOURCE}/examples/inputs/run.mat DESTINATION ${work})
  foreach(program correct correct_compiled)
    file(REMOVE ${work}/corrected.mat)
    execute_process(COMMAND ${work}/build/${program} WORKING_DIRECTORY ${work} OUTPUT_VARIABLE printed)
    # run.mat holds the samples of the released run.csv; this is the RMS of the released corrected.csv.
    if(NOT printed MATCHES "RMS 13.008 ± 0.054" OR NOT EXISTS ${work}/corrected.mat)
      message(FATAL_ERROR "${program} printed: ${printed}")
    endif()
  endforeach()
endif()

if(WAY STREQUAL "installed")
  # From here on the package is in another place than the one that it was installed to.
  file(RENAME ${work}/prefix ${work}/moved)

  function(expect_found expected request)
    execute_process(COMMAND ${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR}/optional -B ${work}/optional
                    -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${work}/moved
                    -U AEROMETRY_* -U CMAKE_DISABLE_* "-DEXPECTED=${expected}" "-DREQUEST=${request}" ${ARGN}
                    COMMAND_ERROR_IS_FATAL ANY)
  endfunction()
  expect_found("aerometry;lab;compiled" "")
  expect_found("aerometry;compiled" "COMPONENTS;compiled" -DAEROMETRY_TOML_INCLUDE_DIR=OFF -DAEROMETRY_JSON_INCLUDE_DIR=OFF)
  expect_found("" "" -DCMAKE_DISABLE_FIND_PACKAGE_xtensor=ON)
  expect_found("" "" -DAEROMETRY_KISSFFT_INCLUDE_DIR=OFF)
  expect_found("" "COMPONENTS;lib")
  expect_found("" "COMPONENTS;lab" -DAEROMETRY_HDF5_LIBRARY=OFF)
  expect_found("aerometry" "OPTIONAL_COMPONENTS;lab" -DAEROMETRY_HDF5_LIBRARY=OFF)

  set(ENV{PKG_CONFIG_PATH} "${work}/moved/share/pkgconfig:$ENV{PKG_CONFIG_PATH}")
  execute_process(COMMAND pkg-config --cflags --libs aerometry-lab OUTPUT_VARIABLE flags COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(flags UNIX_COMMAND "${flags}")
  run(${COMPILER} -std=c++20 ${CMAKE_CURRENT_LIST_DIR}/main.cpp ${CMAKE_CURRENT_LIST_DIR}/other_unit.cpp
      ${flags} -o ${work}/by_pkg_config)
  run(${work}/by_pkg_config)
endif()
