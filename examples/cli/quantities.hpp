#pragma once
// The grammar of a quantity in TOML: its value, readings or column, and its errors.

#include "settings.hpp"

#include <aerometry/io/record.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <map>

namespace cli {

/// How a quantity's sizes are to be read.
struct quantity_kind {
  am::dimension measures = am::dimension::none;
  /// For a humidity, whose errors in % are points of its own scale and not of the reading.
  bool percent_is_absolute = false;
  quantity_kind(am::dimension dimension, bool absolute = false)
      : measures(dimension), percent_is_absolute(absolute) {}
};

class quantity_reader {
 public:
  /// The root may hold the tables `sources` and `correlated`.
  explicit quantity_reader(const setting& root);

  /// The root's own keys, and those two.
  [[nodiscard]] static std::vector<std::string_view> root_keys(std::vector<std::string_view> own);

  [[nodiscard]] am::measured<double> single(const setting& given, const std::string& label,
                                            quantity_kind kind) const;
  [[nodiscard]] am::measured<double> positive(const setting& given, const std::string& label,
                                              quantity_kind kind) const;
  /// The key's quantity, labelled by the key, or `fallback` if it is absent.
  [[nodiscard]] am::measured<double> optional(const setting& table, std::string_view key,
                                              quantity_kind kind, double fallback) const;

  /// A single quantity, or one for each row if it names a column of the log.
  [[nodiscard]] am::per_row rows(const setting& given, quantity_kind kind,
                                 const am::record* log) const;
  /// The column that a quantity names, in SI.
  [[nodiscard]] static am::array_1d column(const setting& given, quantity_kind kind,
                                           const am::record* log);
  /// Its errors, to apply to other values.
  [[nodiscard]] std::vector<am::error_source> sources(const setting& given,
                                                      quantity_kind kind) const;

 private:
  const setting& root_;
  std::map<std::string, am::error_source> shared_;  ///< each with a size still to be set
  std::map<std::string, am::measured<double>> correlated_;
};

/// A `[correlated]` table that holds these inputs with their covariance.
[[nodiscard]] std::string correlated_toml(const std::vector<am::named_quantity>& quantities);
/// A text as a TOML string.
[[nodiscard]] std::string toml_string(const std::string& words);

}  // namespace cli
