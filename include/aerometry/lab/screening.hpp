#pragma once
// Leaves out the rows that the user calls faulty. Jobs screen their records, but only warn.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>

#include <string>
#include <vector>

namespace aerometry::lab {

/// Which rows without_faulty_rows leaves out.
struct screening_options {
  std::vector<double> sentinel{};          ///< values that mean "no reading", in any channel
  std::vector<std::string> drop_faulty{};  ///< channels in which find_faults decides, or "all"
  bool interpolate = false;  ///< whether to keep the rows, and fill the faulty cells in
};

/// The record without those rows, and with a warning that counts them. Throws file_error if no row
/// would be left.
[[nodiscard]] record without_faulty_rows(record data, const screening_options& options);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/screening.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
