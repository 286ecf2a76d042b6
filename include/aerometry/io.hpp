#pragma once
// Reading records; writing tables, plots and reports.

#include <aerometry/io/budget_chart.hpp>
#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/contribution_plot.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/npy.hpp>
#include <aerometry/io/output_files.hpp>
#include <aerometry/io/plot.hpp>
#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/read_options.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/io/record_file.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/io/report.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/io/streamed_table.hpp>
#include <aerometry/io/unit.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/io/write_table.hpp>
