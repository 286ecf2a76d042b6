#pragma once
// The table `[model_error]` of a rig.

#include <aerometry/lab/setting.hpp>
#include <aerometry/signal/model_error.hpp>

namespace aerometry::lab::detail {

[[nodiscard]] std::string model_error_toml(const model_error& error, const std::string& owner = "");

[[nodiscard]] model_error read_model_error(const setting& given);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/model_error_toml.inl>
#endif
