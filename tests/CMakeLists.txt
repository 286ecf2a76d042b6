find_package(doctest CONFIG REQUIRED)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_compile_features(test_main PRIVATE cxx_std_20)

# A test program from these patterns, compiled as one unit so that the library is parsed once.
function(aerometry_test_program name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  if(NOT name STREQUAL "eigen")
    list(FILTER sources EXCLUDE REGEX "eigen_test")
  endif()
  add_executable(test_${name} ${sources})
  aerometry_configure(test_${name})
  target_link_libraries(test_${name} PRIVATE test_main)
  if(NOT name MATCHES "^tubing_|_header_only$")
    aerometry_prefer_compiled(test_${name})
  endif()
  target_compile_definitions(test_${name} PRIVATE AEROMETRY_SOURCE="${PROJECT_SOURCE_DIR}")
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

function(aerometry_test name)
  aerometry_test_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND test_${name} --source-file-exclude=*/coverage/*)
endfunction()

# The sanitizers leave out these repetitions of what the other tests run once.
option(AEROMETRY_TEST_COVERAGE "Simulate the coverage of the intervals" ON)
mark_as_advanced(AEROMETRY_TEST_COVERAGE)
if(AEROMETRY_TEST_COVERAGE)
  set(coverage_sources coverage/*.cpp)
  add_test(NAME coverage COMMAND test_engine --source-file=*/coverage/*)
  set_tests_properties(coverage PROPERTIES COST 90)
endif()

# Few programs, since each pays anew for the templates that they share.
aerometry_test(engine numeric/*.cpp uncertainty/*.cpp coefficients/*.cpp wind_tunnel/*.cpp probes/*.cpp
               ${coverage_sources})
aerometry_test(applications tubing/*.cpp signal/*.cpp io/*.cpp gas/*.cpp velocity/*.cpp
               shock_tube/*.cpp shock_tunnel/*.cpp)
set(suite engine applications)
foreach(name ${suite})
  aerometry_optimise_less(test_${name} -Og)
endforeach()

# What depends on the standard library, for the build with another one.
aerometry_test_program(portable numeric/*.cpp uncertainty/*.cpp io/*.cpp)
set_target_properties(test_portable PROPERTIES EXCLUDE_FROM_ALL ON)

find_package(Eigen3 3.4 CONFIG QUIET)
if(Eigen3_FOUND)
  aerometry_test(eigen uncertainty/eigen_test.cpp)
  target_link_libraries(test_eigen PRIVATE Eigen3::Eigen)
  aerometry_unoptimised(test_eigen)
  list(APPEND suite eigen)
endif()

if(NOT aerometry_lab_missing)
  include(docs/snippets.cmake)
  aerometry_test(lab lab/*.cpp released/0.2/*.cpp ${manual_source})
  set_tests_properties(lab PROPERTIES COST 80)
  list(APPEND suite lab)

  # It compiles the whole library anew, so it is left to tests/checks/run.
  aerometry_test_program(released_header_only released/0.2/*.cpp ${manual_source})
  target_link_libraries(test_released_header_only PRIVATE aerometry::lab)
  foreach(name lab released_header_only)
    aerometry_unoptimised(test_${name})
    target_link_libraries(test_${name} PRIVATE $<TARGET_NAME_IF_EXISTS:Eigen3::Eigen>)
  endforeach()
  set_target_properties(test_released_header_only PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(TARGET aerometry_command)
  aerometry_test(command interfaces/cli/*.cpp)
  aerometry_unoptimised(test_command)
  target_compile_definitions(test_command PRIVATE AEROMETRY_COMMAND="$<TARGET_FILE:aerometry_command>")
  add_dependencies(test_command aerometry_command)
  set_tests_properties(command PROPERTIES COST 100)  # the longest under sanitizers, so it starts first
  list(APPEND suite command)

  find_program(AEROMETRY_PYTHON python3 HINTS /usr/bin)
  foreach(script scipy_files other_writers specifications)
    add_test(NAME ${script} COMMAND ${AEROMETRY_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/interfaces/cli/${script}.py
             $<TARGET_FILE:aerometry_command> ${PROJECT_SOURCE_DIR}/examples/inputs/hemisphere.toml)
  endforeach()
  if(AEROMETRY_BUILD_PAGE)
    add_test(NAME server COMMAND ${AEROMETRY_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/interfaces/page/server_test.py
             $<TARGET_FILE:aerometry_command>)
    add_test(NAME manual COMMAND ${AEROMETRY_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/docs/manual.py
             $<TARGET_FILE:aerometry_command>)
    add_test(NAME keys COMMAND ${AEROMETRY_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/docs/keys.py
             $<TARGET_FILE:aerometry_command>)
    set_tests_properties(server manual PROPERTIES LABELS suite)
    set_tests_properties(keys PROPERTIES COST 90)
    set_tests_properties(manual PROPERTIES COST 95)
  endif()
  add_test(NAME readme COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
           -DPROGRAM=$<TARGET_FILE:first_steps> -P ${CMAKE_CURRENT_SOURCE_DIR}/docs/readme.cmake)
endif()

if(TARGET aerometry_c)
  add_subdirectory(interfaces/c)
endif()

# What the sanitizers run.
set_tests_properties(${suite} PROPERTIES LABELS suite)
list(TRANSFORM suite PREPEND test_)
add_custom_target(suite DEPENDS ${suite} ${c_tests})

add_test(NAME mistake.equation_of_doubles COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target equation_of_doubles)
set_tests_properties(mistake.equation_of_doubles PROPERTIES PASS_REGULAR_EXPRESSION "must take one generic argument")
add_library(equation_of_doubles OBJECT EXCLUDE_FROM_ALL checks/equation_of_doubles.cpp)
target_link_libraries(equation_of_doubles PRIVATE aerometry::aerometry)

add_executable(allocation checks/allocation.cpp)
aerometry_configure(allocation)
aerometry_unoptimised(allocation)
aerometry_prefer_compiled(allocation)
add_test(NAME allocation COMMAND allocation)

if(AEROMETRY_INSTALL)
  foreach(way installed fetched subdirectory)
    add_test(NAME consumer.${way} COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
             -DBUILD=${PROJECT_BINARY_DIR} "-DGENERATOR=${CMAKE_GENERATOR}" -DCOMPILER=${CMAKE_CXX_COMPILER}
             -P ${CMAKE_CURRENT_SOURCE_DIR}/consumer/run.cmake)
  endforeach()
  # Each compiles the lab layer anew, so they are left to tests/checks/run.
  set_tests_properties(consumer.installed consumer.fetched PROPERTIES LABELS package)
endif()

# The tubing reference on each instruction set that this machine runs. Unoptimised, a program keeps to
# the set of its flags.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(AEROMETRY_NATIVE OFF)
  include(CheckCXXSourceRuns)
  set(avx2_flags -mavx2 -mfma)
  set(avx512dq_flags -march=skylake-avx512)
  foreach(set sse2 avx2 avx512dq)
    check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"${set}\"); }" AEROMETRY_RUNS_${set})
    if(AEROMETRY_RUNS_${set})
      aerometry_test(tubing_${set} tubing/reference_test.cpp)
      aerometry_unoptimised(test_tubing_${set})
      target_compile_options(test_tubing_${set} PRIVATE ${${set}_flags})
    endif()
  endforeach()
endif()
