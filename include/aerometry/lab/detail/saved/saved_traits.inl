#pragma once

#include <aerometry/lab/detail/saved/saved_traits.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE traits_ptr checked_traits(source_traits traits) {
  require(traits.dof > 0 && traits.inexactness >= 0 && traits.inexactness < 1,
          "the degrees of freedom of an error must be positive, and its inexactness from 0 to 1");
  require(
      !is_skewed(traits) || (traits.shape == distribution::sampled ? !traits.unit_samples.empty()
                                                                   : traits.relative_deviation > 0),
      "a skewed error needs its relative deviation, or its samples");
  return share(std::move(traits));
}

AEROMETRY_INLINE std::size_t traits_list::place_of(const source_traits& each) {
  const auto [entry, added] =
      places_.try_emplace({each.label, each.kind, each.shape, each.dof, each.inexactness,
                           each.ensemble, each.relative_deviation, each.unit_samples},
                          all_.size());
  if (added) {
    all_.push_back(each);
  }
  return entry->second;
}

}  // namespace aerometry::lab::detail
