#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/nearest_point.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE bool half_spaces::find_nearest() {
  point_.assign(dimension_, 0);
  bindings_.clear();
  basis_.resize((dimension_ + 1) * dimension_);
  triangle_.resize((dimension_ + 1) * dimension_);
  for (std::size_t round = 0; round < 4 * (least_.size() + dimension_); ++round) {
    std::size_t worst = least_.size();
    double shortfall = 1e-11;
    for (std::size_t k = 0; k < least_.size(); ++k) {
      if (const double gap = least_[k] - dot_product(normal(k), point_);
          gap > shortfall && gap > 1e-13 * std::abs(least_[k])) {
        shortfall = gap;
        worst = k;
      }
    }
    if (worst == least_.size() || !enforce(worst)) {
      return worst == least_.size();
    }
  }
  return false;
}

AEROMETRY_INLINE void half_spaces::orthogonalise(std::size_t place, std::size_t condition) {
  const auto rest = row(basis_, place);
  std::ranges::copy(normal(condition), rest.begin());
  for (std::size_t j = 0; j < place; ++j) {
    const auto before = row(basis_, j);
    const double part = row(triangle_, place)[j] =
        dot_product(rest, before) / dot_product(before, before);
    add_scaled(rest, -part, before);
  }
}

AEROMETRY_INLINE bool half_spaces::enforce(std::size_t condition) {
  for (double multiplier = 0;;) {
    const std::size_t count = bindings_.size();
    orthogonalise(count, condition);
    const auto direction = row(basis_, count);
    const double squared = dot_product(direction, direction);
    const bool is_new =
        count < dimension_ && squared > 1e-20 * dot_product(normal(condition), normal(condition));
    double step =
        is_new ? (least_[condition] - dot_product(normal(condition), point_)) / squared : HUGE_VAL;
    std::size_t released = count;
    shares_.resize(count);
    for (std::size_t j = count; j-- > 0;) {
      shares_[j] = row(triangle_, count)[j];
      for (std::size_t k = j + 1; k < count; ++k) {
        shares_[j] -= row(triangle_, k)[j] * shares_[k];
      }
      if (shares_[j] > 0 && bindings_[j].multiplier < step * shares_[j]) {
        step = bindings_[j].multiplier / shares_[j];
        released = j;
      }
    }
    if (!std::isfinite(step)) {
      return false;
    }
    add_scaled(point_, is_new ? step : 0, direction);
    multiplier += step;
    for (std::size_t j = 0; j < count; ++j) {
      bindings_[j].multiplier -= step * shares_[j];
    }
    if (released == count) {
      bindings_.push_back({condition, multiplier});
      return true;
    }
    bindings_.erase(bindings_.begin() + static_cast<std::ptrdiff_t>(released));
    for (std::size_t j = released; j < bindings_.size(); ++j) {
      orthogonalise(j, bindings_[j].index);
    }
  }
}

}  // namespace aerometry::detail
