#pragma once
// The tables of a velocity set-up.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] std::vector<std::string_view> flow_keys(std::vector<std::string_view> more);

[[nodiscard]] velocity_model read_velocity_model(const setting& root);

[[nodiscard]] velocity_inputs read_velocity_inputs(const setting& root, const velocity_model& model,
                                                   const quantity_reader& read, const record* log,
                                                   job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/velocity/velocity_settings.inl>
#endif
