#pragma once
// The grammar of a quantity in the settings: its value, readings or column, and its errors.
//
//   length = { value = "400 mm", bias = "0.3 mm", precision = "0.5 %" }

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>
#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab {

/// Turns settings into measured values. Quantities that one reader reads share the errors of
/// `[sources]` and `[correlated]`.
class quantity_reader {
 public:
  /// Takes the tables `sources` and `correlated` from the root of the settings, if it has them.
  explicit quantity_reader(const setting& root);

  /// A job's own keys of the root, with those two and `version`: for setting::allow.
  [[nodiscard]] static std::vector<std::string_view> root_keys(std::vector<std::string_view> own);

  /// A quantity's errors, to apply to other values.
  [[nodiscard]] std::vector<error_source> sources(const setting& given, quantity_kind kind) const;
  /// The same, for values whose unit is given elsewhere, as in a log's header.
  [[nodiscard]] std::vector<error_source> sources(const setting& given, quantity_kind kind,
                                                  const unit& value_unit) const;

  /// For the library's own use.
  /// The same for the rows of a column, ready for repeated readings, and without those that are
  /// columns themselves.
  [[nodiscard]] std::vector<error_source> common_sources(const setting& given, quantity_kind kind,
                                                         const unit& value_unit) const;

  /// One quantity, in SI, under this label unless it gives its own.
  [[nodiscard]] measured<double> single(const setting& given, const std::string& label,
                                        quantity_kind kind) const;

  /// The same, which must be above 0.
  [[nodiscard]] measured<double> positive(const setting& given, const std::string& label,
                                          quantity_kind kind) const;

  /// Refuses a quantity that it has read under this label, in the user's unit, unless it is above
  /// 0.
  void require_sign(const setting& given, const std::string& label,
                    const measured<double>& quantity, bool may_be_zero = false) const;

  /// The quantity of a key, labelled by the key, or `fallback` if it is absent.
  [[nodiscard]] measured<double> optional(const setting& given, std::string_view key,
                                          quantity_kind kind, double fallback) const {
    return given.has(key) ? single(given[key], std::string(key), kind) : fallback;
  }

  /// The column of the log that a quantity names, in SI. With no log, it is an error.
  [[nodiscard]] static array_1d column(const setting& given, quantity_kind kind, const record* log);

  /// A single quantity, or one for each row if it names a column of the log.
  [[nodiscard]] per_row rows(const setting& given, quantity_kind kind, const record* log) const;

  /// Notes the unit of a quantity that the job makes itself, under this label: that of its value,
  /// or of its column in the log, or else SI. The functions above do so for theirs.
  void note_unit(const setting& given, const std::string& label, const quantity_kind& kind,
                 const record* log = nullptr) const;

  /// The units of all that has been read, for job_writer::use_units.
  [[nodiscard]] stated_units units() const;

 private:
  struct seen_units {
    std::mutex guard;
    stated_units units;
    std::set<std::string> keys;
  };

  /// A saved quantity is in SI, which is no unit for a tube.
  void note_saved(const setting& given, const std::string& name, const measured<double>& saved,
                  const quantity_kind& kind) const;

  void read_sources(const setting& sources);
  [[nodiscard]] std::vector<error_source> fixed_sources(const setting& given, quantity_kind kind,
                                                        const unit& value_unit) const;

  /// Each with its size as written, whose unit depends on the quantity that names it.
  std::map<std::string, std::pair<error_source, setting>> shared_;
  std::map<std::string, measured<double>> correlated_;
  std::shared_ptr<seen_units> seen_ = std::make_shared<seen_units>();
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/quantity_reader.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
