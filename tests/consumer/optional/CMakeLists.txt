# A project that can do without aerometry. It must configure whatever is missing.
cmake_minimum_required(VERSION 3.21)
project(optional_consumer LANGUAGES CXX)

find_package(aerometry QUIET ${REQUEST})
set(found "")
foreach(name aerometry lab compiled)
  if(aerometry_FOUND AND TARGET aerometry::${name})
    list(APPEND found ${name})
  endif()
endforeach()
if(NOT found STREQUAL EXPECTED)
  message(FATAL_ERROR "found '${found}' and expected '${EXPECTED}'")
endif()
