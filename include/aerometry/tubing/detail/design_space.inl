#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/design_space.hpp>

#include <string>
#include <tuple>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE design_space::design_space(const pressure_line<double>& line,
                                            std::vector<design_choice> choices,
                                            const std::optional<double>& total_length)
    : choices_(std::move(choices)), tubes_on_path_(line.tubes.size()) {
  require(choices_.size() <= max_design_choices, "the design has ", choices_.size(),
          " free dimensions; it may have ", max_design_choices);
  require(tube_count(line) <= max_design_tubes, "the line has ", tube_count(line),
          " tubes; a design may have ", max_design_tubes);
  auto fixed = line;
  interval stretch{0, 0};
  for (std::size_t k = 0; k < choices_.size(); ++k) {
    settle(k, tube_count(line));
    const auto& choice = choices_[k];
    const double largest = choice.between ? choice.between->high : choice.one_of.back();
    set_dimension(fixed, choice, adds_to_total(choice) ? 0.0 : largest);
    (choice.between ? ranged_ : stocked_).push_back(k);
    if (adds_to_total(choice)) {
      (choice.between ? ranged_lengths_ : stocked_lengths_).push_back(k);
      longest_ += largest;
      stretch.low += choice.between ? choice.between->low : 0;
      stretch.high += choice.between ? choice.between->high : 0;
    }
  }
  double fixed_length = 0;
  std::ranges::for_each(fixed.tubes, [&](const auto& each) { fixed_length += each.length; });
  branch_length_ = whole_length(fixed) - fixed_length;
  longest_ = total_length.value_or(longest_ + fixed_length);
  if (total_length) {
    require_positive(*total_length, "total_length");
    free_length_ = *total_length - fixed_length;
    list_reachable(stretch);
    require_reachable(fixed_length);
  }
}

AEROMETRY_INLINE double design_space::size(std::size_t k, double gene) const {
  if (!choices_[k].between) {
    return choices_[k].one_of[stock_index(k, gene)];
  }
  const auto [low, high] = *choices_[k].between;
  return std::min(is_geometric(k) ? low * std::pow(high / low, gene) : low + gene * (high - low),
                  high);
}

AEROMETRY_INLINE std::vector<double> design_space::sizes(const std::vector<double>& genes) const {
  std::vector<double> found(genes.size());
  for (std::size_t k = 0; k < genes.size(); ++k) {
    found[k] = size(k, genes[k]);
  }
  return found;
}

AEROMETRY_INLINE void design_space::meet_total(std::vector<double>& genes) const {
  if (!free_length_) {
    return;
  }
  double rest = *free_length_;
  for (std::size_t j = stocked_lengths_.size(); j-- > 0;) {
    const std::size_t k = stocked_lengths_[j];
    const auto& stock = choices_[k].one_of;
    const std::size_t best = place_of_largest(stock.size(), [&](std::size_t i) {
      return reaches(j, rest - stock[i]) ? -std::abs(stock_gene(k, i) - genes[k]) : -2.0;
    });
    genes[k] = best == stock_index(k, genes[k]) ? genes[k] : stock_gene(k, best);
    rest -= stock[best];
  }
  // All ranges shrink towards their low ends by one factor, or else towards their high ends.
  double length = 0;
  std::ranges::for_each(ranged_lengths_, [&](std::size_t k) { length += size(k, genes[k]); });
  const auto [low, high] = reachable_[0][0];
  const double end = length > rest ? low : high;
  const double factor = length == end ? 1 : std::clamp((rest - end) / (length - end), 0.0, 1.0);
  for (const std::size_t k : ranged_lengths_) {
    genes[k] = length > rest ? factor * genes[k] : 1 - factor * (1 - genes[k]);
  }
}

AEROMETRY_INLINE std::vector<double> design_space::directions(double step) const {
  const std::size_t count = ranged_.size();
  std::vector<double> normal(count);
  double squared = 0;
  for (std::size_t i = 0; i < count && free_length_; ++i) {
    if (adds_to_total(choices_[ranged_[i]])) {
      squared += square(normal[i] = stretch(ranged_[i], 0));
    }
  }
  std::vector<double> rows(count * count);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double across = squared > 0 ? normal[i / count] * normal[i % count] / squared : 0;
    rows[i] = step * ((i / count == i % count ? 1 : 0) - across);
  }
  return rows;
}

AEROMETRY_INLINE std::optional<std::vector<double>> design_space::rounded(std::vector<double> sizes,
                                                                          int digits) const {
  const auto within = [&](std::size_t k, double x) {
    return std::clamp(x, choices_[k].between->low, choices_[k].between->high);
  };
  for (const std::size_t k : ranged_) {
    const auto [low, high] = *choices_[k].between;
    const double slack = 1e-9 * (high - low);
    sizes[k] = sizes[k] < low + slack    ? low
               : sizes[k] > high - slack ? high
                                         : within(k, round_to_digits(sizes[k], digits));
  }
  if (!free_length_ || ranged_lengths_.empty()) {
    return sizes;
  }
  double lacking = *free_length_;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    lacking -= adds_to_total(choices_[k]) ? sizes[k] : 0;
  }
  const auto room = [&](std::size_t j) {
    const auto [low, high] = *choices_[ranged_lengths_[j]].between;
    const double size = sizes[ranged_lengths_[j]] + lacking;
    return std::min(size - low, high - size);
  };
  const std::size_t j = place_of_largest(ranged_lengths_.size(), room);
  if (room(j) < -length_slack()) {
    return std::nullopt;
  }
  const std::size_t k = ranged_lengths_[j];
  sizes[k] = within(k, round_to_digits(sizes[k] + lacking, 12));
  return sizes;
}

AEROMETRY_INLINE void design_space::settle(std::size_t k, std::size_t tubes) {
  auto& choice = choices_[k];
  const auto name = label_of(choice);
  require(choice.tube < tubes, name, " is to be chosen, but the line has ", tubes, " tube(s)");
  require(choice.between.has_value() == choice.one_of.empty(), name,
          " needs either a range or stock sizes");
  require(choice.one_of.size() <= max_stock_sizes, name, " has over ", max_stock_sizes,
          " stock sizes");
  require(!choice.as_diameter || choice.dimension == tube_dimension::radius,
          "only a radius can be given as a diameter");
  for (std::size_t j = 0; j < k; ++j) {
    require(choices_[j].tube != choice.tube || choices_[j].dimension != choice.dimension, name,
            " is chosen twice");
  }
  auto sizes =
      choice.between ? std::vector{choice.between->low, choice.between->high} : choice.one_of;
  for (const double size : sizes) {
    require(std::isfinite(size) &&
                (size > 0 || (size == 0 && choice.dimension == tube_dimension::volume)),
            name, " cannot be ", size, " in SI; it must be positive");
    std::ignore = measure(name, size, choice.tolerances);  // which checks those
  }
  require(!choice.between || sizes[0] <= sizes[1], "the range of ", name, " runs from ", sizes[0],
          " down to ", sizes.back(), " in SI; give its low end first");
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  if (!choice.between || sizes.size() == 1) {
    choice.between.reset();
    choice.one_of = sizes;
  }
}

AEROMETRY_INLINE void design_space::list_reachable(const interval& stretch) {
  reachable_ = {{stretch}};
  for (const std::size_t k : stocked_lengths_) {
    constexpr std::size_t most_sums = 2'000'000;
    require(reachable_.back().size() * choices_[k].one_of.size() <= most_sums,
            "the stock lengths make over ", most_sums, " sums; give one length as a range");
    std::vector<interval> sums;
    for (const auto& [low, high] : reachable_.back()) {
      for (const double length : choices_[k].one_of) {
        sums.push_back({low + length, high + length});
      }
    }
    std::ranges::sort(sums, {}, &interval::low);
    auto& merged = reachable_.emplace_back(1, sums[0]);
    for (const auto& each : sums) {
      if (each.low > merged.back().high + length_slack()) {
        merged.push_back(each);
      }
      merged.back().high = std::max(merged.back().high, each.high);
    }
  }
}

AEROMETRY_INLINE void design_space::require_reachable(double fixed_length) const {
  const auto& sums = reachable_.back();
  if (reaches(reachable_.size() - 1, *free_length_)) {
    return;
  }
  const auto above = std::ranges::lower_bound(sums, *free_length_, {}, &interval::high);
  const auto in_mm = [&](double length) { return text(1000 * (length + fixed_length), " mm"); };
  std::string names;
  for (const auto& choice : choices_) {
    if (adds_to_total(choice)) {
      names += text(names.empty() ? "" : ", ", label_of(choice));
    }
  }
  fail(coded("constraint_not_met"), naming("total_length"), " is ", in_mm(*free_length_), ", but ",
       names.empty() ? "no length is free, and the line is " : "the choices of " + names,
       names.empty()           ? in_mm(0)
       : above == sums.begin() ? " make the line at least " + in_mm(above->low)
       : above == sums.end()
           ? " make the line at most " + in_mm(sums.back().high)
           : text(" make nothing between ", in_mm((above - 1)->high), " and ", in_mm(above->low)));
}

}  // namespace aerometry::detail
