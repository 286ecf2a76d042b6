#pragma once
// A channel's spectrum and trace, before and after a filter.

#include <aerometry/io/report.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <string>

namespace aerometry::lab::detail {

/// `output` is what the filtered channel is called, and its unit. The record is drawn at the
/// filter's static gain, so that the two share an axis.
void add_channel_plots(const record& data, std::size_t k, const sample_source& samples,
                       const record_filter& filter, const channel& output, report& page);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/report/channel_plots.inl>
#endif
