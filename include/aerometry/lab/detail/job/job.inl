#pragma once
// The bodies of lab/job.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/job.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab {

AEROMETRY_INLINE std::string with_option_names(std::string message, const option_names& names) {
  std::for_each(names.rbegin(), names.rend(), [&](const auto& each) {
    message = each.first.empty() ? message : detail::replaced(message, each.first, each.second);
  });
  return message;
}

}  // namespace aerometry::lab
