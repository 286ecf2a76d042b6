#pragma once
// What the lines above the data tell of the rate, names and units: "key value" settings in general,
// and the headers of LabVIEW, Rigol, Tecplot and T4 files.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>

#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace aerometry::detail {

class text_preamble {
 public:
  /// `lines` are those above the data.
  text_preamble(std::span<const text_line> lines, const text_layout& layout);

  /// Sets the rate from the setting that most surely gives it.
  void give_rate(raw_record& raw) const;

  [[nodiscard]] double start_time(const std::string& source) const;

  /// Fills in the names and units that the header rows do not give.
  void complete(text_layout& layout) const;

 private:
  struct setting {
    std::string value;
    std::string unit_in_key;
    cell_list cells;  ///< all that follow the key

    [[nodiscard]] bool differs_by_channel() const;
  };

  /// Notes "key: value", "key = value", "key value" or "key,value,unit".
  void note(std::string_view line, char delimiter);

  [[nodiscard]] std::string word(const std::string& key) const;

  /// Oscilloscopes write seconds as S.
  [[nodiscard]] std::string time_unit() const {
    return word("timeunit") == "S" ? "s" : word("timeunit");
  }

  /// The unit that a setting gives for this column, for each in turn, or for all.
  [[nodiscard]] std::string stated_unit(const text_layout& layout, std::size_t column) const;

  /// None if the setting is absent, is not plainly a number, or has a unit of something else.
  [[nodiscard]] std::optional<double> quantity(const std::string& key, dimension expected,
                                               const std::string& source) const;

  /// VARIABLES = "x" "y" ..., which may run over several lines.
  [[nodiscard]] static cell_list tecplot_names(std::span<const text_line> lines);

  std::span<const text_line> lines_;
  std::map<std::string, setting> settings_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/text_preamble.inl>
#endif
