#pragma once
// What a row of an array's Jacobian refers to. Each of these takes memory in proportion to the
// array's length, however many rows of a log its elements depend on.

#include <aerometry/numeric/array.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace aerometry::detail {

/// A logged quantity: every row is an input of its own, made when it is needed.
struct input_column {
  std::string label;
  std::shared_ptr<const array_1d> values;
  std::vector<error_source> sources;  ///< shared ones are common to the rows
  identity first = 0;                 ///< of a block of identities for each row

  [[nodiscard]] std::size_t rows() const { return values->size(); }
  [[nodiscard]] double reading(std::size_t row) const { return values->data()[row]; }

  [[nodiscard]] identity row_identity(std::size_t row) const {
    return first + row * (sources.size() + 1);
  }

  /// Whether an identity is that of a row, or of a row's own error.
  [[nodiscard]] bool owns(identity id) const { return id >= first && id < row_identity(rows()); }

  /// For an identity that it owns: the row, and 0 for the row itself or 1 + the source's index.
  [[nodiscard]] std::pair<std::size_t, std::size_t> place_of(identity id) const {
    return {(id - first) / (sources.size() + 1), (id - first) % (sources.size() + 1)};
  }

  [[nodiscard]] component part(std::size_t row, std::size_t source) const {
    return sources[source].at(reading(row), label, row_identity(row) + 1 + source);
  }

  [[nodiscard]] input_ptr row_input(std::size_t row) const {
    auto made = make_reading(std::string(label), reading(row), sources, row_identity(row));
    made->shares_sources = true;  // with the column's mean
    return made.finish();
  }

  /// Σ weightᵢ rowᵢ over the first rows, as a multiple of one input: their weighted average.
  [[nodiscard]] term weighted(std::span<const double> weights) const;
};

/// An input common to all elements, or a logged column. Element i then refers to the column's row
/// i, unless `rows` picks another; with `running`, to the weighted sum of all rows up to that one.
struct array_input {
  input_ptr common;
  std::shared_ptr<const input_column> column{};
  std::shared_ptr<const std::vector<std::size_t>> rows{};
  std::shared_ptr<const std::vector<double>> running{};  ///< a weight for each row of the column
  identity derived = 0;                                  ///< its own, if it has either of those

  [[nodiscard]] identity id() const {
    return common ? common->id : derived != 0 ? derived : column->first;
  }
  [[nodiscard]] const std::string& label() const { return common ? common->label : column->label; }
  [[nodiscard]] std::size_t row(std::size_t element) const {
    return rows ? (*rows)[element] : element;
  }

  /// Whether both pick the same rows of one column, as two equal slices do.
  [[nodiscard]] bool picks_as(const array_input& other) const {
    return rows && other.rows && !running && !other.running &&
           column->first == other.column->first && *rows == *other.rows;
  }

  /// What an element refers to, as a multiple of one input.
  [[nodiscard]] term at(std::size_t element) const;

  /// What each element refers to, if the column's row j stood for of_row(j).
  template <class OfRow>
  [[nodiscard]] std::vector<double> gather(std::size_t elements, const OfRow& of_row) const {
    std::vector<double> sums(running ? column->rows() : 0);
    for (std::size_t j = 0; j < sums.size(); ++j) {
      sums[j] = (j > 0 ? sums[j - 1] : 0.0) + (*running)[j] * of_row(j);
    }
    std::vector<double> gathered(elements);
    for (std::size_t i = 0; i < elements; ++i) {
      gathered[i] = running ? sums[row(i)] : of_row(row(i));
    }
    return gathered;
  }

  /// The transpose of `gather`: adds to `of_rows` the weight that each row has in Σ of_element(i).
  template <class OfElement>
  void scatter(std::size_t elements, const OfElement& of_element,
               std::vector<double>& of_rows) const {
    std::vector<double> direct(column->rows());
    for (std::size_t i = 0; i < elements; ++i) {
      direct[row(i)] += of_element(i);
    }
    double later = 0;
    for (std::size_t j = direct.size(); j-- > 0;) {
      later += direct[j];
      of_rows[j] += running ? later * (*running)[j] : direct[j];
    }
  }
};

/// The positions of the inputs, in groups: each common one alone, and those of a column together.
[[nodiscard]] std::vector<std::vector<std::size_t>> group_by_column(
    const std::vector<array_input>& inputs);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/array_input.inl>
#endif
