#pragma once
// One argument type for plain numbers, lists of quantities and uncertain arrays.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <initializer_list>
#include <optional>
#include <vector>

namespace aerometry {

/// The most elements × inputs of a list that is made an array: 800 MB of slopes.
inline constexpr std::size_t max_array_slopes = 100'000'000;

/// A list as an array. Its memory grows with elements × inputs, so log long series by measure_rows.
[[nodiscard]] measured_array to_measured_array(const measured_list& quantities);

/// An array's elements as separate quantities.
[[nodiscard]] measured_list to_measured_list(const measured_array& elements);

/// A function argument that takes whatever `numbers` does, any container of measured values, or a
/// measured_array.
class measured_numbers {
 public:
  measured_numbers() = default;
  measured_numbers(std::initializer_list<double> values) : values_(values) {}
  measured_numbers(std::initializer_list<measured<double>> list)
      : list_(list), values_(values_of(list_)) {}
  measured_numbers(measured_array array)
      : array_(std::move(array)), values_(array_->values().begin(), array_->values().end()) {}

  template <class Range>
    requires std::constructible_from<numbers, const Range&>
  measured_numbers(const Range& range) {
    const numbers& plain = range;
    values_.assign(plain.begin(), plain.end());
  }

  template <class Range>
    requires std::same_as<std::remove_cvref_t<decltype(*std::begin(std::declval<const Range&>()))>,
                          measured<double>>
  measured_numbers(const Range& range)
      : list_(std::begin(range), std::end(range)), values_(values_of(list_)) {}

  /// The number of elements.
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  /// The values without their uncertainties.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  /// Whether they were given as plain numbers.
  [[nodiscard]] bool is_plain() const { return list_.empty() && !array_; }

  /// One element. The position is not checked.
  [[nodiscard]] measured<double> operator[](std::size_t i) const {
    return array_ ? (*array_)[i] : list_.empty() ? measured<double>(values_[i]) : list_[i];
  }

  /// All of them as an array: see to_measured_array.
  [[nodiscard]] measured_array array() const {
    return array_ ? *array_ : list_.empty() ? measured_array(values_) : to_measured_array(list_);
  }

  /// The array that was given, or null.
  [[nodiscard]] const measured_array* given_array() const { return array_ ? &*array_ : nullptr; }

 private:
  measured_list list_;
  std::optional<measured_array> array_;
  std::vector<double> values_;
};

namespace detail {

/// A warning if x is outside the range by more than rounding. It does not name x, so that many uses
/// give one warning.
[[nodiscard]] diagnostic_list extrapolation_warning(const std::string& what, interval range,
                                                    double x);

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/measured_numbers.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
