#pragma once
// An array of results, such as a spectrum or a log: one dense Jacobian over the inputs, in place
// of an object for each element.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/simd.hpp>
#include <aerometry/uncertainty/detail/arrays/array_input.hpp>
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <boost/iterator/iterator_facade.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {
/// 95 % limits, K = 2, element by element.
struct uncertainty_limits {
  array_1d bias;
  array_1d precision;
  array_1d expanded;
};

/// One input's part |c| U in the uncertainty of each element.
struct array_contribution {
  std::string label;
  array_1d contribution;
};

/// Many measured values that depend on the same inputs, as from measure_rows, propagate_rows or a
/// frequency response. Immutable, and cheap to copy.
class measured_array {
 public:
  measured_array() : measured_array(numbers()) {}
  /// Exact numbers.
  explicit measured_array(const numbers& values) : measured_array(to_array(values), {}, {}) {}
  /// For the library's own use.
  measured_array(array_1d values, std::vector<detail::array_input> inputs,
                 detail::jacobian_rows jacobian, detail::doubts doubted = {})
      : values_(std::make_shared<const array_1d>(std::move(values))),
        inputs_(std::move(inputs)),
        jacobian_(std::move(jacobian)),
        doubts_(std::move(doubted)) {}

  /// The number of elements.
  [[nodiscard]] std::size_t size() const { return values_->size(); }
  /// The values without their uncertainties. A temporary array gives a copy, which cannot dangle.
  [[nodiscard]] const array_1d& values() const& { return *values_; }
  [[nodiscard]] array_1d values() const&& { return *values_; }

  /// One element, correlated with the others and with everything that shares its sources.
  [[nodiscard]] measured<double> operator[](std::size_t i) const;

  /// Gives each element in turn, by value.
  class iterator
      : public boost::iterator_facade<iterator, const measured<double>,
                                      std::random_access_iterator_tag, measured<double>> {
   public:
    iterator() = default;
    /// For the library's own use.
    iterator(const measured_array* array, std::size_t position)
        : array_(array), position_(static_cast<std::ptrdiff_t>(position)) {}

    /// The element so many further on.
    measured<double> operator[](std::ptrdiff_t steps) const { return *(*this + steps); }

   private:
    friend class boost::iterator_core_access;
    [[nodiscard]] measured<double> dereference() const {
      return (*array_)[static_cast<std::size_t>(position_)];
    }
    [[nodiscard]] bool equal(const iterator& other) const { return position_ == other.position_; }
    [[nodiscard]] std::ptrdiff_t distance_to(const iterator& other) const {
      return other.position_ - position_;
    }
    void increment() { ++position_; }
    void decrement() { --position_; }
    void advance(std::ptrdiff_t steps) { position_ += steps; }

    const measured_array* array_ = nullptr;
    std::ptrdiff_t position_ = 0;
  };

  /// At the first element.
  [[nodiscard]] iterator begin() const { return {this, 0}; }
  /// Beyond the last.
  [[nodiscard]] iterator end() const { return {this, size()}; }

  /// B, P and U of every element: much faster than taking the elements one by one.
  [[nodiscard]] uncertainty_limits limits() const;

  /// U alone, which takes a third of the memory.
  [[nodiscard]] array_1d expanded_uncertainties() const;

  /// The inputs' contributions, for a budget against frequency, time or speed.
  [[nodiscard]] std::vector<array_contribution> contributions() const;

  /// For the library's own use.
  [[nodiscard]] const std::vector<detail::array_input>& inputs() const { return inputs_; }
  [[nodiscard]] const detail::jacobian_rows& jacobian() const { return jacobian_; }
  [[nodiscard]] const std::shared_ptr<const array_1d>& shared_values() const { return values_; }
  [[nodiscard]] const detail::doubts& doubted() const { return doubts_; }
  void doubt(const detail::doubts& more) { doubts_.add(more); }
  /// For the library's own use.
  /// The same values, depending on one more input.
  [[nodiscard]] measured_array with_input(const detail::array_input& input,
                                          double sensitivity) const;

 private:
  /// `bias` and `precision` may be empty.
  void set_limits(std::span<double> bias, std::span<double> precision,
                  std::span<double> expanded) const;

  /// Of the elements from `first` that have a bit in `lanes`, lists those that are uncertain.
  void note_uncertain(std::size_t first, unsigned lanes, std::vector<std::size_t>& list) const;

  [[nodiscard]] bool depends_on_anything(std::size_t i) const;

  std::shared_ptr<const array_1d> values_;
  std::vector<detail::array_input> inputs_;
  detail::jacobian_rows jacobian_;
  detail::doubts doubts_;
};

/// The warnings of an array and of everything behind it. Each element carries them all.
[[nodiscard]] inline diagnostic_list warnings_of(const measured_array& array) {
  return array.doubted().warnings();
}

/// The array with further warnings, which pass to all that is computed from it.
[[nodiscard]] measured_array with_warnings(measured_array array, const diagnostic_list& warnings);

/// ∂result/∂input for each element.
[[nodiscard]] array_1d sensitivity(const measured_array& results, const measured<double>& input);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/measured_array.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
