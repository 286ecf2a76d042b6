#pragma once
// Lowers the highest point of some sampled curves, over the unit box, while others stay below 0.
// The highest point has a kink wherever two peaks are equal, as they are at the optimum. So each
// step solves a quadratic programme on the peaks' exact gradients (Han 1981), with the curvature
// learnt by damped BFGS updates (Powell 1978).

#include <aerometry/numeric/detail/nearest_point.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// Curves of equal length, end to end: first the costs, then those that must stay below 0.
struct sampled_curves {
  std::vector<double> values;
  std::size_t length = 0;
  std::size_t cost_values = 0;

  [[nodiscard]] double cost() const { return highest(0, cost_values, 1e-14); }
  [[nodiscard]] double excess() const { return highest(cost_values, values.size(), 0); }
  /// What is minimised. The penalty is exact: a large enough weight leaves no excess.
  [[nodiscard]] double merit(double weight) const { return std::log(cost()) + weight * excess(); }

 private:
  [[nodiscard]] double highest(std::size_t from, std::size_t to, double floor) const {
    for (std::size_t i = from; i < to; ++i) {
      floor = std::max(floor, values[i]);
    }
    return floor;
  }
};

/// `slopes` gives the gradients of some of the values, one after the other.
template <class Problem>
concept minimax_problem = requires(Problem problem, const std::vector<double>& point,
                                   sampled_curves& curves, const std::vector<std::size_t>& rows) {
  problem.evaluate(point, curves);
  { problem.slopes(point, rows) } -> std::same_as<std::vector<double>>;
};

struct minimax_options {
  double weight = 10;       ///< of the excess
  double tolerance = 1e-6;  ///< it stops when a step promises less of the merit
  int most_steps = 200;
};

template <minimax_problem Problem>
class minimax_descent {
 public:
  /// The point moves only within the span of `directions`, which holds a row for each coordinate.
  minimax_descent(Problem& problem, std::vector<double> start, std::vector<double> directions,
                  const minimax_options& options)
      : problem_(problem),
        options_(options),
        point_(std::move(start)),
        first_factor_(std::move(directions)),
        factor_(first_factor_),
        size_(point_.size()) {}

  /// The point that it reaches, and its merit.
  [[nodiscard]] std::pair<std::vector<double>, double> run() {
    problem_.evaluate(point_, curves_);
    std::vector<double> pull_before;
    for (int step = 0; step < options_.most_steps; ++step) {
      choose_rows();
      slopes_ = problem_.slopes(point_, rows_);
      if (step > 0) {
        learn_curvature(pull_before);
      }
      set_programme();
      if (!programme_.find_nearest() || !(promise() > options_.tolerance)) {
        break;
      }
      held_.clear();
      for (const auto& [index, multiplier] : programme_.bindings()) {
        if (index < rows_.size()) {
          held_.emplace_back(rows_[index], multiplier / scale_of(rows_[index]));
        }
      }
      pull_before = pull();
      if (!take_step()) {
        break;
      }
    }
    return {point_, curves_.merit(options_.weight)};
  }

 private:
  /// The levels of the cost and of the excess are unknowns too, with this much of a square in their
  /// price, which makes the programme strictly convex.
  static constexpr double level_stiffness = 0.3;

  [[nodiscard]] bool is_cost(std::size_t row) const { return row < curves_.cost_values; }
  /// Makes the cost relative, and prices the excess.
  [[nodiscard]] double scale_of(std::size_t row) const {
    return is_cost(row) ? cost_ : 1 / options_.weight;
  }
  [[nodiscard]] std::span<double> direction(std::size_t i) {
    return std::span(factor_).subspan(i * size_, size_);
  }
  [[nodiscard]] std::span<const double> slope(std::size_t k) const {
    return std::span(slopes_).subspan(k * size_, size_);
  }

  /// The highest peaks with their neighbours, and the rows that held the last step.
  void choose_rows() {
    const auto& values = curves_.values;
    const auto around = [length = curves_.length](std::size_t i) {
      return std::array{i % length > 0 ? i - 1 : i, i, (i + 1) % length > 0 ? i + 1 : i};
    };
    rows_.clear();
    for (const auto& [from, to] :
         {std::pair{std::size_t{0}, curves_.cost_values}, {curves_.cost_values, values.size()}}) {
      std::vector<std::size_t> peaks;
      for (std::size_t first = from; first < to; first += curves_.length) {
        for (std::size_t i = first, last = first + curves_.length - 1; i <= last; ++i) {
          if ((i == first || values[i] > values[i - 1]) &&
              (i == last || values[i] >= values[i + 1])) {
            peaks.push_back(i);
          }
        }
      }
      for (std::size_t taken = 0; taken < size_ + 4 && !peaks.empty(); ++taken) {
        const auto top = std::ranges::max_element(peaks, {}, [&](auto i) { return values[i]; });
        std::ranges::for_each(around(*top), [&](std::size_t row) { add_row(row); });
        peaks.erase(top);
      }
    }
    std::ranges::for_each(held_, [&](const auto& each) { add_row(each.first); });
  }

  void add_row(std::size_t row) {
    if (std::ranges::find(rows_, row) == rows_.end()) {
      rows_.push_back(row);
    }
  }

  /// The gradient of the Lagrangian, in the coordinates of the programme.
  [[nodiscard]] std::vector<double> pull() {
    std::vector<double> total(size_);
    for (const auto& [row, multiplier] : held_) {
      const auto by_point =
          slope(static_cast<std::size_t>(std::ranges::find(rows_, row) - rows_.begin()));
      for (std::size_t i = 0; i < size_; ++i) {
        add_scaled(total, multiplier * by_point[i], direction(i));
      }
    }
    return total;
  }

  /// The inverse Hessian is factor × factorᵀ, so in the programme's coordinates it is the identity.
  void learn_curvature(const std::vector<double>& pull_before) {
    auto change = pull();
    add_scaled(change, -1, pull_before);
    const double squared = dot_product(step_, step_);
    if (const double curvature = dot_product(step_, change); curvature < 0.2 * squared) {
      const double kept = 0.8 * squared / (squared - curvature);
      add_scaled(change, kept - 1, change);
      add_scaled(change, 1 - kept, step_);
    }
    const double curvature = dot_product(step_, change);
    for (std::size_t i = 0; i < size_ && std::isnormal(curvature * squared); ++i) {
      const double moved = dot_product(direction(i), step_);
      add_scaled(direction(i), moved / std::sqrt(curvature * squared), step_);
      add_scaled(direction(i), -moved / curvature, change);
    }
    // Where nothing curves, it grows until rounding takes the steps out of their span.
    if (!(dot_product(factor_, factor_) < 1e6)) {
      factor_ = first_factor_;
    }
  }

  /// Its unknowns are the step, and then the two levels.
  void set_programme() {
    constexpr double rest = 1 / (level_stiffness * level_stiffness);
    cost_ = curves_.cost();
    const double excess = options_.weight * curves_.excess();
    programme_.reset(size_ + 2);
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const std::size_t row = rows_[k];
      const auto normal =
          programme_.add(curves_.values[row] / scale_of(row) - (is_cost(row) ? 1 : excess) + rest);
      for (std::size_t i = 0; i < size_; ++i) {
        add_scaled(normal.first(size_), -slope(k)[i] / scale_of(row), direction(i));
      }
      normal[size_ + (is_cost(row) ? 0 : 1)] = 1 / level_stiffness;
    }
    programme_.add(rest - excess)[size_ + 1] = 1 / level_stiffness;
    for (std::size_t i = 0; i < size_; ++i) {
      add_scaled(programme_.add(-point_[i]).first(size_), 1, direction(i));
      add_scaled(programme_.add(point_[i] - 1).first(size_), -1, direction(i));
    }
  }

  /// By how much the programme's levels lie below the present ones.
  [[nodiscard]] double promise() const {
    const auto& found = programme_.point();
    return (2 / level_stiffness - found[size_] - found[size_ + 1]) / level_stiffness;
  }

  /// The whole step; then one that allows for how the rows have bent; then parts of the first.
  [[nodiscard]] bool take_step() {
    const double promised = promise();
    const std::vector whole(programme_.point().data(), programme_.point().data() + size_);
    if (accepts(whole, 1, promised)) {
      return true;
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const std::size_t row = rows_[k];
      programme_.least(k) += (tried_.values[row] - curves_.values[row]) / scale_of(row) +
                             dot_product(whole, programme_.normal(k).first(size_));
    }
    if (programme_.find_nearest() &&
        accepts(std::span(programme_.point()).first(size_), 1, promised)) {
      return true;
    }
    for (int tries = 1; tries < 10; ++tries) {
      if (accepts(whole, std::pow(0.35, tries), promised)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool accepts(std::span<const double> step, double fraction, double promised) {
    auto moved = point_;
    for (std::size_t i = 0; i < size_; ++i) {
      moved[i] = std::clamp(moved[i] + fraction * dot_product(direction(i), step), 0.0, 1.0);
    }
    if (std::isnan(dot_product(moved, moved))) {
      tried_ = curves_;
      return false;
    }
    problem_.evaluate(moved, tried_);
    if (!(tried_.merit(options_.weight) <
          curves_.merit(options_.weight) - 0.01 * fraction * promised)) {
      return false;
    }
    point_ = std::move(moved);
    std::swap(curves_, tried_);
    step_.assign(size_, 0);
    add_scaled(step_, fraction, step);
    return true;
  }

  Problem& problem_;
  minimax_options options_;
  std::vector<double> point_;
  std::vector<double> first_factor_;
  std::vector<double> factor_;
  std::size_t size_;
  sampled_curves curves_;
  sampled_curves tried_;
  double cost_ = 1;
  std::vector<std::size_t> rows_;
  std::vector<double> slopes_;
  std::vector<std::pair<std::size_t, double>> held_;  ///< rows, with their multipliers
  std::vector<double> step_;
  half_spaces programme_;
};

}  // namespace aerometry::detail
