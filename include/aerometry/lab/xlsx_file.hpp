#pragma once
// Excel workbooks, through libzip and expat.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/job_result.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace aerometry::lab {

/// Reads the one table of a workbook, or that which `sheet` and `range` of the options choose. If
/// there are several, the error lists them. A formula gives the value that was saved with it.
[[nodiscard]] record read_xlsx(const input_file& file, const read_options& options = {});

/// Writes a sheet for each table, with every digit and with text as text, never as a formula. A
/// last sheet states the format's version and holds the `comments`.
void write_xlsx(std::ostream& out, const std::vector<named_table>& sheets,
                const std::vector<std::string>& comments = {});

/// The same for one table, such as `to_table(budget, 17)`.
void write_xlsx(std::ostream& out, const table& data,
                const std::vector<std::string>& comments = {});

/// The same for a job's table, its budgets and its provenance.
void write_xlsx(std::ostream& out, const job_result& result);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/xlsx_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
