# The README shows examples/first_steps.cpp, its Python and what they print, to the letter.
file(READ ${SOURCE}/README.md readme)
file(READ ${SOURCE}/examples/first_steps.cpp code)
execute_process(COMMAND ${PROGRAM} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
file(READ ${SOURCE}/examples/first_steps.py python)
foreach(part code python output)
  string(FIND "${readme}" "${${part}}" place)
  if(place EQUAL -1)
    message(FATAL_ERROR "README.md does not show this ${part}:\n${${part}}")
  endif()
endforeach()

# And docs/package.md shows the program that the consumer tests build.
file(READ ${SOURCE}/docs/package.md page)
file(READ ${SOURCE}/tests/consumer/correct.cpp code)
string(FIND "${page}" "${code}" place)
if(place EQUAL -1)
  message(FATAL_ERROR "docs/package.md does not show this code:\n${code}")
endif()
