#pragma once
// Reads the table `[correlated]`, as written by hand or saved by the library.

#include <aerometry/lab/setting.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <map>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] std::vector<std::string> words_of(const setting& list);

[[nodiscard]] std::map<std::string, measured<double>> read_correlated(const setting& block);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/correlated_settings.inl>
#endif
