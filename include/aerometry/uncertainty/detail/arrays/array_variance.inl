#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/uncertainty/detail/arrays/array_variance.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE array_variance::array_variance(const std::vector<array_input>& inputs,
                                                const jacobian_rows& jacobian, std::size_t elements,
                                                error_kind kind)
    : inputs_(inputs), jacobian_(jacobian), elements_(elements), kind_(kind) {
  for (const auto& group : group_by_column(inputs)) {
    if (const auto& common = inputs[group[0]].common) {
      for (const auto& part : common->components()) {
        if (part.size != 0 && part.traits->kind == kind) {
          appearances_.push_back({group[0], jacobian[group[0]], part.size, part.source});
        }
      }
    } else if (elements > 0) {
      add_column(group);
    }
  }
  sort_by_source();
  compress_wide_inputs();
}

[[gnu::noinline]] AEROMETRY_INLINE void array_variance::set_sizes_by_reading(
    const appearance& each, std::size_t first, std::span<double> sizes) const {
  const auto& column = *inputs_[each.input].column;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    sizes[i] = each.by_reading->standard_at(column.reading(std::min(first + i, elements_ - 1)),
                                            column.label);
  }
}

AEROMETRY_INLINE void array_variance::add_column(const std::vector<std::size_t>& paths) {
  const auto& column = *inputs_[paths[0]].column;
  std::vector<std::size_t> holders;  // common inputs that hold errors of single rows
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    if (const auto& common = inputs_[k].common;
        common && std::any_of(common->components().begin(), common->components().end(),
                              [&](const component& part) { return column.owns(part.source); })) {
      holders.push_back(k);
    }
  }
  const bool plain = paths.size() == 1 && inputs_[paths[0]].derived == 0 && holders.empty();
  for (std::size_t s = 0; s < column.sources.size(); ++s) {
    const auto& source = column.sources[s];
    if (source.kind() != kind_) {
      continue;
    }
    const auto part = column.part(0, s);
    if (plain) {  // the first row's own error stands for that of each
      appearances_.push_back({paths[0], jacobian_[paths[0]], part.size, part.source,
                              source.size().is_fixed() ? nullptr : &source});
      continue;
    }
    const auto sizes = tabulate(column.rows(), [&](std::size_t j) {
      return source.standard_at(column.reading(j), column.label);
    });
    if (source.is_shared()) {
      auto& slopes = made_.emplace_back(elements_);
      for (const std::size_t k : paths) {
        add_scaled(slopes, k, 1, inputs_[k].gather(elements_, sizes));
      }
      appearances_.push_back({paths[0], slopes, 1, part.source});
    } else {
      add_own_errors(paths, sizes);
      add_covariance_with(holders, paths, s, sizes);
    }
  }
}

AEROMETRY_INLINE void array_variance::add_own_errors(const std::vector<std::size_t>& paths,
                                                     const array_1d& sizes) {
  own_.resize(elements_);
  cross_.resize(elements_);
  for (std::size_t p = 0; p < paths.size(); ++p) {
    for (std::size_t q = 0; q <= p; ++q) {
      auto shared = overlap(inputs_[paths[p]], inputs_[paths[q]], sizes);
      for (std::size_t i = 0; i < elements_; ++i) {
        shared[i] *= jacobian_[paths[q]][i];
      }
      add_scaled(p == q ? own_ : cross_, paths[p], p == q ? 1 : 2, shared);
    }
  }
}

AEROMETRY_INLINE std::vector<double> array_variance::overlap(const array_input& a,
                                                             const array_input& b,
                                                             const array_1d& sizes) const {
  const auto product = [&](std::size_t j) {
    return square(sizes(j)) * (a.running ? (*a.running)[j] : 1.0) *
           (b.running ? (*b.running)[j] : 1.0);
  };
  std::vector<double> sums(a.running && b.running ? sizes.size() : 0);
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sums[j] = (j > 0 ? sums[j - 1] : 0.0) + product(j);
  }
  std::vector<double> shared(elements_);
  for (std::size_t i = 0; i < elements_; ++i) {
    const std::size_t j = std::min(a.row(i), b.row(i));
    if ((a.running || a.row(i) == j) && (b.running || b.row(i) == j)) {
      shared[i] = sums.empty() ? product(j) : sums[j];
    }
  }
  return shared;
}

AEROMETRY_INLINE void array_variance::add_covariance_with(const std::vector<std::size_t>& holders,
                                                          const std::vector<std::size_t>& paths,
                                                          std::size_t source,
                                                          const array_1d& sizes) {
  const auto& column = *inputs_[paths[0]].column;
  for (const std::size_t holder : holders) {
    std::vector<double> covariances(column.rows());
    for (const auto& part : inputs_[holder].common->components()) {
      if (const auto [row, place] = column.place_of(part.source);
          column.owns(part.source) && place == source + 1) {
        covariances[row] = part.size * sizes(row);
      }
    }
    std::vector<double> with_elements(elements_);
    for (const std::size_t k : paths) {
      add_scaled(with_elements, k, 1,
                 inputs_[k].gather(elements_, [&](std::size_t j) { return covariances[j]; }));
    }
    add_scaled(cross_, holder, 2, with_elements);
  }
}

AEROMETRY_INLINE void array_variance::sort_by_source() {
  std::vector<appearance> sorted;
  sorted.reserve(appearances_.size());
  for (const auto& [source, i] :
       order_by(appearances_, [](const appearance& each) { return each.source; })) {
    if (!sorted.empty()) {
      sorted.back().last = sorted.back().source != source;
    }
    sorted.push_back(appearances_[i]);
  }
  appearances_ = std::move(sorted);
}

AEROMETRY_INLINE void array_variance::compress_wide_inputs() {
  std::vector<std::size_t> commons;
  std::vector<std::size_t> places(inputs_.size());
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    places[k] = commons.size();
    if (inputs_[k].common) {
      commons.push_back(k);
    }
  }
  // The factor has half as many entries as this, and costs as many operations for each row.
  if (appearances_.size() <= 64 + square(commons.size()) ||
      square(commons.size()) > 4 * elements_) {
    return;
  }
  qr_accumulator sources(commons.size());
  std::vector<appearance> kept;
  std::vector<double> row;
  for (auto first = appearances_.begin(); first != appearances_.end();) {
    const auto end =
        std::find_if(first, appearances_.end(), [](const auto& each) { return each.last; }) + 1;
    if (std::any_of(first, end, [&](const auto& each) { return !inputs_[each.input].common; })) {
      kept.insert(kept.end(), first, end);
    } else {
      row.assign(commons.size() + 1, 0.0);
      std::for_each(first, end, [&](const auto& each) { row[places[each.input]] += each.size; });
      sources.add_row(row);
    }
    first = end;
  }
  const auto factor = sources.transposed_factor();
  for (std::size_t j = 0; j < commons.size(); ++j) {
    for (std::size_t k = j; k < commons.size(); ++k) {
      kept.push_back(
          {commons[k], jacobian_[commons[k]], factor(k, j), 0, nullptr, k + 1 == commons.size()});
    }
  }
  appearances_ = std::move(kept);
}

}  // namespace aerometry::detail
