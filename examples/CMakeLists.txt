# Each example is also a test: it must exit with 0 and print what `expected` matches.
function(aerometry_example name expected)
  add_executable(${name} ${name}.cpp)
  aerometry_configure(${name})
  aerometry_optimise_less(${name} -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_test(NAME example.${name} COMMAND ${name})
  add_test(NAME example.${name}.output COMMAND ${name})
  set_tests_properties(example.${name}.output PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

aerometry_example(first_steps "C_D = 0.510 ± 0.058")
aerometry_example(sphere_drag "C_D = 0.510 ± 0.058, B 6.0 %, P 9.7 %")
# B² = (2·2² + 6.8² + 6.88²) / 2000² + 0.001² apart, and with 0.08² for the two standards together.
aerometry_example(correlated_bias "Two standards: C_p = -1.0000 ± 0.0051\nOne standard:  C_p = -1.0000 ± 0.0017")
aerometry_example(hemisphere "RMS in 0.040311[0-9]*, out 0.04348[0-9] ± 0.001625, lag 1.6 ms")
aerometry_example(air_velocity "59.8809")
aerometry_example(blast_pressure "0.2043 MPa/V, 4.73 % for one use. peak 10.6 %")
aerometry_example(t4_conditions "Sections 8 and 9")
