#pragma once
// The sizes that a design may take. A search sees each choice as a gene from 0 to 1.

#include <aerometry/tubing/design_settings.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace aerometry::detail {

class design_space {
 public:
  design_space(const pressure_line<double>& line, std::vector<design_choice> choices,
               const std::optional<double>& total_length);

  [[nodiscard]] const std::vector<design_choice>& choices() const { return choices_; }
  /// The choices that are ranges, and those that are stock sizes.
  [[nodiscard]] const std::vector<std::size_t>& ranged() const { return ranged_; }
  [[nodiscard]] const std::vector<std::size_t>& stocked() const { return stocked_; }
  /// m, of the whole line with its branches.
  [[nodiscard]] double longest() const { return longest_ + branch_length_; }

  [[nodiscard]] std::size_t stock_index(std::size_t k, double gene) const {
    const std::size_t count = choices_[k].one_of.size();
    return std::min(static_cast<std::size_t>(gene * static_cast<double>(count)), count - 1);
  }
  [[nodiscard]] double stock_gene(std::size_t k, std::size_t index) const {
    return (static_cast<double>(index) + 0.5) / static_cast<double>(choices_[k].one_of.size());
  }

  [[nodiscard]] double size(std::size_t k, double gene) const;
  [[nodiscard]] std::vector<double> sizes(const std::vector<double>& genes) const;
  /// ∂size/∂gene of a range.
  [[nodiscard]] double stretch(std::size_t k, double size) const {
    const auto [low, high] = *choices_[k].between;
    return is_geometric(k) ? size * std::log(high / low) : high - low;
  }

  /// Moves genes so that the lengths make the total.
  void meet_total(std::vector<double>& genes) const;

  /// For minimax_descent: steps of this size in the genes of the ranges, which keep the total.
  [[nodiscard]] std::vector<double> directions(double step) const;

  /// The sizes to so many digits, within their ranges. One length takes up what the total lacks; if
  /// none can, there is no result.
  [[nodiscard]] std::optional<std::vector<double>> rounded(std::vector<double> sizes,
                                                           int digits) const;

 private:
  /// Resistance goes as R⁻⁴, and volumes span decades, so their ratios matter. Lengths add.
  [[nodiscard]] bool is_geometric(std::size_t k) const {
    return choices_[k].dimension != tube_dimension::length && choices_[k].between->low > 0;
  }
  /// The length of a branch is no part of the total.
  [[nodiscard]] bool adds_to_total(const design_choice& choice) const {
    return choice.dimension == tube_dimension::length && choice.tube < tubes_on_path_;
  }
  [[nodiscard]] double length_slack() const { return 1e-10 * longest_; }

  /// Checks a choice, sorts its stock, and makes an empty range a stock of one.
  void settle(std::size_t k, std::size_t tubes);

  /// Element j holds the sums that the ranges and the first j stocked lengths can make.
  void list_reachable(const interval& stretch);

  [[nodiscard]] bool reaches(std::size_t j, double length) const {
    const auto next =
        std::ranges::lower_bound(reachable_[j], length - length_slack(), {}, &interval::high);
    return next != reachable_[j].end() && next->low <= length + length_slack();
  }

  void require_reachable(double fixed_length) const;

  std::vector<design_choice> choices_;
  std::vector<std::size_t> ranged_;
  std::vector<std::size_t> stocked_;
  std::vector<std::size_t> ranged_lengths_;
  std::vector<std::size_t> stocked_lengths_;
  std::optional<double> free_length_;  ///< what the free lengths must sum to
  std::size_t tubes_on_path_;
  double longest_ = 0;
  double branch_length_ = 0;
  std::vector<std::vector<interval>> reachable_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/design_space.inl>
#endif
