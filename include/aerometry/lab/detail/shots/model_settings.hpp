#pragma once
// The keys of a shot, and the models that they choose.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// The root's keys for a shock tube, around `more`.
[[nodiscard]] std::vector<std::string_view> tube_keys(std::vector<std::string_view> more);

/// Those that a tunnel adds.
[[nodiscard]] std::vector<std::string_view> nozzle_keys();

[[nodiscard]] shock_model read_shock_model(const setting& root, const gas_mixture& test_gas,
                                           job_writer& out);

[[nodiscard]] tunnel_model read_tunnel_model(const setting& root, const shock_model& tube,
                                             job_writer& out);

[[nodiscard]] std::string gas_in_words(const setting& root, const shock_model& model);

[[nodiscard]] std::string tunnel_in_words(const setting& root, const tunnel_model& model);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/model_settings.inl>
#endif
