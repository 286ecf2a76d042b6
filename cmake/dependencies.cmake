# The library's dependencies, for this build and for the installed package. All but threads are
# header-only.
find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(xsimd CONFIG REQUIRED)
find_package(xtensor CONFIG REQUIRED)

# kissfft's own package describes only its compiled C library.
if(NOT TARGET aerometry::kissfft)
  find_path(AEROMETRY_KISSFFT_INCLUDE_DIR kissfft/kissfft.hh REQUIRED)
  add_library(aerometry::kissfft INTERFACE IMPORTED)
  target_include_directories(aerometry::kissfft INTERFACE ${AEROMETRY_KISSFFT_INCLUDE_DIR})
endif()
