#pragma once
// The table `[wake]`: a rake behind a section.

#include <aerometry/lab/detail/reduction/surface_section.hpp>
#include <aerometry/wind_tunnel/wake.hpp>

#include <optional>

namespace aerometry::lab::detail {

struct wake_section {
  wake_rake rake;
  slot_list total;
  slot_list statics;
  slot dynamic_pressure = 0;
  slot_list edges{};  ///< found once, so that a draw of the readings does not move them

  template <class T>
  [[nodiscard]] wake_extent extent(frame<T>& at) const {
    return {static_cast<std::size_t>(value_of(at[edges[0]])),
            static_cast<std::size_t>(value_of(at[edges[1]]))};
  }
};

[[nodiscard]] wake_section read_wake_section(const setting& given,
                                             const std::optional<surface_section>& surface,
                                             test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/wake_section.inl>
#endif
