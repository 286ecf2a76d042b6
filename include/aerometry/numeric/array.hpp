#pragma once
// The xtensor containers of the public interface, for xtensor before and after its 0.26 move.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/numeric/error.hpp>

#if __has_include(<xtensor/containers/xtensor.hpp>)
#include <xtensor/containers/xtensor.hpp>
#else
#include <xtensor/xtensor.hpp>
#endif

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <span>
#include <vector>

namespace aerometry {

/// A spectrum, a channel or any other sequence of numbers.
using array_1d = xt::xtensor<double, 1>;
/// Row-major whatever xtensor's default layout is, so that each channel of a record is contiguous.
using array_2d = xt::xtensor<double, 2, xt::layout_type::row_major>;

/// A function argument that takes numbers from any container, xtensor expression or braced list.
/// It refers to contiguous doubles and copies anything else, so it must not outlive the call.
/// An array of several dimensions is taken row by row, whatever its layout.
class numbers {
 public:
  numbers() = default;
  numbers(std::initializer_list<double> values) : copy_(values), view_(copy_) {}
  template <class Range>
    requires requires(const Range& range) {
      { *std::begin(range) } -> std::convertible_to<double>;
    }
  numbers(const Range& range) {
    if constexpr (requires { std::span<const double>(range); } &&
                  !xt::is_xexpression<Range>::value) {
      view_ = range;
    } else if constexpr (std::same_as<Range, array_1d>) {
      view_ = {range.data(), range.size()};
    } else if constexpr (xt::is_xexpression<Range>::value) {
      copy(range.template begin<xt::layout_type::row_major>(),
           range.template end<xt::layout_type::row_major>());
    } else {
      copy(std::begin(range), std::end(range));
    }
  }
  numbers(const numbers& other) : view_(other.view_) {}
  numbers(numbers&&) = default;
  numbers& operator=(const numbers&) = delete;
  numbers& operator=(numbers&&) = delete;
  ~numbers() = default;

  /// A contiguous view, valid as long as this object and its source.
  [[nodiscard]] std::span<const double> span() const { return view_; }
  /// Points to the first number.
  [[nodiscard]] const double* begin() const { return view_.data(); }
  /// Points past the last number.
  [[nodiscard]] const double* end() const { return view_.data() + view_.size(); }
  /// The count of numbers, over all dimensions of the source.
  [[nodiscard]] std::size_t size() const { return view_.size(); }
  /// Whether there are no numbers.
  [[nodiscard]] bool empty() const { return view_.empty(); }
  [[nodiscard]] double operator[](std::size_t i) const { return view_[i]; }

 private:
  template <class Iterator, class End>
  void copy(Iterator at, const End& end) {
    for (; at != end; ++at) {
      copy_.push_back(static_cast<double>(*at));
    }
    view_ = copy_;
  }

  std::vector<double> copy_;
  std::span<const double> view_;
};

/// One row of a channels × samples array.
[[nodiscard]] inline std::span<const double> row_of(const array_2d& array, std::size_t row) {
  detail::require(row < array.shape(0), "row ", row, " is outside an array of ", array.shape(0));
  return {array.data() + row * array.shape(1), array.shape(1)};
}
[[nodiscard]] inline std::span<double> row_of(array_2d& array, std::size_t row) {
  detail::require(row < array.shape(0), "row ", row, " is outside an array of ", array.shape(0));
  return {array.data() + row * array.shape(1), array.shape(1)};
}

/// A temporary array gives a copy, which cannot dangle.
[[nodiscard]] inline std::vector<double> row_of(const array_2d&& array, std::size_t row) {
  const auto view = row_of(array, row);
  return {view.begin(), view.end()};
}

/// A row of any other array would be a view of a temporary copy: make it an array_2d first.
template <class Array>
  requires(!std::same_as<Array, array_2d>)
void row_of(const Array& array, std::size_t row) = delete;

namespace detail {

/// Arrays whose elements the caller will set.
[[nodiscard]] inline array_1d unset_array(std::size_t size) {
  array_1d array(array_1d::shape_type{size});
  prefer_huge_pages(array.data(), array.size());
  return array;
}
[[nodiscard]] inline array_2d unset_array(std::size_t rows, std::size_t columns) {
  array_2d array(array_2d::shape_type{rows, columns});
  prefer_huge_pages(array.data(), array.size());
  return array;
}

[[nodiscard]] inline std::span<double> span_of(array_1d& array) {
  return {array.data(), array.size()};
}

template <class... Name>
void require_all_finite(const numbers& values, const Name&... name) {
  const auto* const bad =
      std::find_if_not(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
  if (bad != values.end()) {
    require_finite(*bad, "element ", bad - values.begin(), " of ", name...);
  }
}

}  // namespace detail

/// The array of element(0), element(1), ...
template <std::invocable<std::size_t> Element>
[[nodiscard]] array_1d tabulate(std::size_t size, const Element& element) {
  auto array = detail::unset_array(size);
  double* const data = array.data();
  for (std::size_t i = 0; i < size; ++i) {
    data[i] = element(i);
  }
  return array;
}

/// A copy of the numbers, which may outlive them.
[[nodiscard]] inline array_1d to_array(const numbers& values) {
  return tabulate(values.size(), [&](std::size_t i) { return values[i]; });
}

namespace detail {

/// xtensor converts an array of any rank to an array_2d, with a shape of garbage. This makes one
/// dimension a row, and refuses others.
template <class Expression>
[[nodiscard]] array_2d as_rows(const xt::xexpression<Expression>& rows) {
  const auto& array = rows.derived_cast();
  require(array.dimension() == 1 || array.dimension() == 2, "the array has ", array.dimension(),
          " dimensions; it must have 1 or 2");
  auto result =
      unset_array(array.dimension() == 2 ? *array.shape().begin() : 1, *(array.shape().end() - 1));
  std::copy(array.template begin<xt::layout_type::row_major>(),
            array.template end<xt::layout_type::row_major>(), result.data());
  return result;
}

}  // namespace detail

/// A function argument that takes a matrix as an array or as braced rows. xtensor does not check
/// that braced rows are equally long.
class number_rows {
 public:
  template <class Expression>
  number_rows(const xt::xexpression<Expression>& rows) : array_(detail::as_rows(rows)) {}
  number_rows(std::initializer_list<std::vector<double>> rows)
      : array_(detail::unset_array(rows.size(), rows.size() > 0 ? rows.begin()->size() : 0)) {
    std::size_t k = 0;
    for (const auto& row : rows) {
      detail::require(row.size() == array_.shape(1), "row ", k + 1, " has ", row.size(),
                      " numbers and the first ", array_.shape(1), "; they must be equally long");
      std::copy(row.begin(), row.end(), row_of(array_, k++).begin());
    }
  }

  /// The matrix, as a row-major copy that this object owns.
  [[nodiscard]] const array_2d& array() const { return array_; }

 private:
  array_2d array_;
};

/// `count` evenly spaced numbers from `first` to `last`.
[[nodiscard]] inline array_1d evenly_spaced(double first, double last, std::size_t count) {
  return tabulate(count, [=](std::size_t i) {
    return i == 0 ? first
                  : std::lerp(first, last, static_cast<double>(i) / static_cast<double>(count - 1));
  });
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
