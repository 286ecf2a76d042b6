#pragma once
// Finds the one column that gives the time, and those that only count the rows.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/read_options.hpp>

namespace aerometry::detail {

void assign_roles(raw_record& raw, const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/column_roles.inl>
#endif
