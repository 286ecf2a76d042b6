#pragma once
// Errors whose size, or degrees of freedom, a table gives for each row: bias = { column = "B" }.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/settings/column_values.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// Whether that holds for the error with this key.
[[nodiscard]] inline bool varies_by_row(const setting& given, std::string_view key) {
  return given.has(key) &&
         (given[key].is(setting::kind::table) ||
          (key == "standard" && given.has("dof") && given["dof"].is(setting::kind::table)));
}

/// The unit of the column that a quantity names.
[[nodiscard]] inline unit unit_of_column(const setting& given, const quantity_kind& kind,
                                         const record& log) {
  const auto& header = log.channels[log.index_of(given["column"].word())];
  const auto spelling = given.has("unit")
                            ? given["unit"].word()
                            : unit_for(header, kind.compound.value_or(powers_of(kind.measures)));
  return spelling.empty() ? unit() : kind.unit_named(spelling);
}

/// The columns that are the same on all rows of a log may be kept apart, in a record of one row.
[[nodiscard]] const record& holder_of(std::string_view name, const record& log,
                                      const record* constants);

/// Those of one quantity. A systematic one is still one error, to which each row has its own
/// sensitivity.
class row_errors {
 public:
  row_errors() = default;

  /// `value_unit` is that of the quantity's own column.
  row_errors(const setting& given, const quantity_kind& kind, const unit& value_unit,
             const record* log, const record* constants = nullptr);

  /// The same errors, with their sizes in another log.
  [[nodiscard]] row_errors in(const record& log, const record* constants) const;

  [[nodiscard]] bool empty() const { return errors_.empty(); }

  /// Adds each to `sources`, with its mean size over some rows.
  void add_to(std::vector<error_source>& sources, std::size_t first, std::size_t count = 1) const;

  /// The readings of all rows with these errors, and with `common` ones.
  [[nodiscard]] measured_array measure_all(const std::string& label, const numbers& readings,
                                           const std::vector<error_source>& common) const;

  diagnostic_list doubts;

 private:
  struct error {
    error_source source;
    const setting* size;
    std::vector<tolerance> sizes{};  ///< for each row or for all, unless the source has its own
    std::vector<double> dofs{};
  };

  void read_sizes(const record& log, const record* constants);

  const setting* given_ = nullptr;
  std::optional<size_reader> reader_;
  std::vector<error> errors_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/row_errors.inl>
#endif
