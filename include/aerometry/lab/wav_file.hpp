#pragma once
// WAV recordings, through libsndfile.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/input_file.hpp>

#include <cstdio>

namespace aerometry::lab {

/// Reads each channel of a WAV file. Whole numbers become fractions of full scale, with a warning.
[[nodiscard]] record read_wav(const input_file& file, const read_options& options = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/wav_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
