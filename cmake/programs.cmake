# Warnings and tuning for this project's own programs. None of it reaches a consumer.
include(CheckCXXCompilerFlag)

function(aerometry_configure target)
  target_link_libraries(${target} PRIVATE aerometry::aerometry)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  # GCC collects its garbage less often, which saves a tenth of the time for about 1 GB more.
  target_compile_options(${target} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-expand=200 --param=ggc-min-heapsize=1000000>)
  if(AEROMETRY_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(AEROMETRY_NATIVE)
    check_cxx_compiler_flag(-march=native AEROMETRY_HAS_MARCH_NATIVE)
    if(AEROMETRY_HAS_MARCH_NATIVE)
      target_compile_options(${target} PRIVATE -march=native)
    endif()
  endif()
endfunction()

# Links the compiled library, unless what it needs is missing.
function(aerometry_prefer_compiled target)
  if(TARGET aerometry::compiled)
    target_link_libraries(${target} PRIVATE aerometry::compiled)
  endif()
endfunction()

# For a program that takes far longer to optimise in full than to run.
function(aerometry_optimise_less target level)
  target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>:${level}>)
endfunction()

function(aerometry_unoptimised target)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
endfunction()
