#pragma once
// HDF5 files, and those of netCDF-4, which are such.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/input_file.hpp>

namespace aerometry::lab {

/// Reads the longest datasets as channels, or those that the options name. The attributes `units`,
/// `scale_factor`, `add_offset` and `_FillValue` are followed, and one such as `fs` gives the rate.
[[nodiscard]] record read_hdf5(const input_file& file, const read_options& options = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/hdf5/hdf5_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
