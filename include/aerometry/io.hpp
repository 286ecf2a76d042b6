#pragma once
// Reading records; writing tables, plots and reports.

#include <aerometry/io/budget_chart.hpp>
#include <aerometry/io/dialect.hpp>
#include <aerometry/io/escape.hpp>
#include <aerometry/io/growing_column.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/npy.hpp>
#include <aerometry/io/number_text.hpp>
#include <aerometry/io/open_input.hpp>
#include <aerometry/io/plot.hpp>
#include <aerometry/io/read_options.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/io/record_builder.hpp>
#include <aerometry/io/record_file.hpp>
#include <aerometry/io/report.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/io/svg.hpp>
#include <aerometry/io/text_layout.hpp>
#include <aerometry/io/text_preamble.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/io/write_table.hpp>
