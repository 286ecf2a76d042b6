#pragma once
// What the tables of a test's settings share: its logs, its inputs, and the model that they build.

#include <aerometry/lab/detail/reduction/input_unit.hpp>
#include <aerometry/lab/detail/reduction/log_column.hpp>
#include <aerometry/lab/detail/reduction/named_files.hpp>
#include <aerometry/lab/detail/reduction/slot_model.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/lab/reduce.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// The keys of a column's unit and errors, with some more.
[[nodiscard]] std::vector<std::string_view> column_keys(std::vector<std::string_view> more);

void require_name(const setting& given, const std::string& name);

/// Whether a setting is a quantity, and no expression.
[[nodiscard]] bool is_quantity(const setting& given);

class test_setup {
 public:
  struct constant {
    slot place;
    measured<double> value;
  };
  struct column {
    slot place;
    log_column source;
    const setting* given;
  };

  job_writer& out;
  test_files files;
  test_logs logs;
  const quantity_reader read;
  test_model model;
  std::vector<constant> constants;
  std::vector<column> columns;
  slot_list inputs;            ///< those of `[inputs]`
  slot_list stated_elsewhere;  ///< columns whose errors are given for what they lead to

  test_setup(const setting& root, given_logs given, const reduce_options& options,
             job_writer& writer);
  test_setup(const test_setup&) = delete;
  test_setup& operator=(const test_setup&) = delete;

  /// The first log, which a section's setting needs.
  [[nodiscard]] const record& first_log(const setting& given) const;

  slot add_constant(measured<double> value);

  /// What a section needs in this unit: a quantity, or an expression of inputs and results.
  slot operand(const setting& given, std::string_view unit_text);
  /// The same for one that must be positive, which is checked at once if it is a quantity.
  slot size(const setting& given, std::string_view unit_text);
  slot operand_or(const setting& section, std::string_view key, std::string_view unit_text,
                  double fallback) {
    return section.has(key) ? operand(section[key], unit_text) : add_constant(fallback);
  }

  /// Makes a quantity an input, and returns its name.
  std::string add_stated(const setting& given);

  /// A shaft's speed in rad/s: an input whose unit tells revolutions from radians, or an expression
  /// that has radians.
  slot angular_speed(const setting& given);

  /// Columns that have the unit and the errors in `section`, each its own. Without `measures` the
  /// numbers are taken as they stand.
  slot_list add_columns(const setting& section, const std::vector<std::string>& names,
                        const std::optional<si_dimension>& measures, const char* group);

  [[nodiscard]] const log_column* column_in(slot place) const;

  /// Finds the columns in the logs that have been read since.
  void bind_columns();

  /// Checks the model, once all tables are read. `keys` are the names that group the rows.
  void link(const std::vector<std::string>& keys);

 private:
  struct stated_input {
    const setting* given;
    slot place;
    input_unit unit;
    std::optional<si_dimension> needed;

    [[nodiscard]] quantity_type type_with(const unit_meaning& meaning, const std::string& name,
                                          double value) const;
  };

  /// Reads it, or reads it again, with its unit in this meaning.
  void read_input(const stated_input& input, const unit_meaning& meaning);

  void check_shaft(const setting& given, slot place) const;
  void decide_units(const std::vector<std::string>& keys);
  void warn_of_no_unit(const std::string& subject, const si_dimension& needed);

  /// The first log, or the `file` of an input, which has the same rows in other columns; or null.
  [[nodiscard]] const record* log_of(const setting& given);
  /// The same, or the constants that have the input's column.
  [[nodiscard]] const record* holder_of(const setting& given);

  void add_column(const setting& given, slot place, log_column source);

  /// The column that an input names; null if it names none, or there is no log.
  [[nodiscard]] const channel* channel_of(const setting& given);

  slot add_input(const setting& given, const std::string& name,
                 const std::optional<si_dimension>& needed);

  std::vector<stated_input> undecided_;
  std::map<slot, std::string> units_;  ///< of each input, as written
  std::vector<std::pair<const setting*, slot>> shafts_;
  std::vector<std::pair<const setting*, slot>> absolute_;  ///< operands that no gauge may give
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduction_setup.inl>
#endif
