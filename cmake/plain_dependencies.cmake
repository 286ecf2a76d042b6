# The dependencies that have no usable CMake package, for this build and for the installed package.
# Nothing here fails: what is absent is listed in aerometry_missing and aerometry_lab_missing.

# Makes the target aerometry::<name> from the folder of a header and from any library named after
# it. If they are not found, the target is empty and the name is added to the list `missing`.
function(aerometry_import name missing header)
  if(NOT TARGET aerometry::${name})
    add_library(aerometry::${name} INTERFACE IMPORTED)
  endif()
  string(TOUPPER AEROMETRY_${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header} PATH_SUFFIXES ${name}/serial)  # where Debian keeps HDF5
  if(ARGN)
    find_library(${prefix}_LIBRARY NAMES ${ARGN})
  endif()
  if(NOT ${prefix}_INCLUDE_DIR OR (ARGN AND NOT ${prefix}_LIBRARY))
    list(APPEND ${missing} "${name} (${header})")
    set(${missing} ${${missing}} PARENT_SCOPE)
    return()
  endif()
  set_target_properties(aerometry::${name} PROPERTIES
                        INTERFACE_INCLUDE_DIRECTORIES "${${prefix}_INCLUDE_DIR}"
                        INTERFACE_LINK_LIBRARIES "${${prefix}_LIBRARY}")
endfunction()

set(aerometry_missing "")
set(aerometry_lab_missing "")
# kissfft's own package describes only its compiled C library.
aerometry_import(kissfft aerometry_missing kissfft/kissfft.hh)
# Only libc++ before 20 needs this one, and the header that does says so.
aerometry_import(fast_float aerometry_optional_missing fast_float/fast_float.h)
# toml++ is used header-only; Debian's target for it would link a shared library.
aerometry_import(toml aerometry_lab_missing toml++/toml.h)
aerometry_import(json aerometry_lab_missing nlohmann/json.hpp)
aerometry_import(hdf5 aerometry_lab_missing hdf5.h hdf5_serial hdf5)
aerometry_import(zlib aerometry_lab_missing zlib.h z zlib)
aerometry_import(zip aerometry_lab_missing zip.h zip)
aerometry_import(expat aerometry_lab_missing expat.h expat libexpat)
aerometry_import(sndfile aerometry_lab_missing sndfile.h sndfile)
