#pragma once
// A rig as TOML, in SI, with the covariance of all that is uncertain.

#include <aerometry/lab/rig.hpp>

#include <string>

namespace aerometry::lab::detail {

[[nodiscard]] std::string rig_toml(const rig& setup, const std::string& comment);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/rig_writer.inl>
#endif
