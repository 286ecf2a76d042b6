#pragma once
// A LabVIEW file may repeat its header before each segment. The segments make one record if they
// have the same channels, and each starts where the last one ended.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/detail/text/dialect.hpp>

#include <map>
#include <span>
#include <string>

namespace aerometry::detail {

[[nodiscard]] inline bool is_labview(std::span<const text_line> lines) {
  return !lines.empty() && lines[0].text.starts_with("LabVIEW Measurement");
}

/// LabVIEW writes a delimiter within a text as a backslash and two hexadecimal digits.
[[nodiscard]] std::string labview_unescaped(std::string_view cell);

class labview_segments {
 public:
  /// `head` holds the lines above the first data.
  labview_segments(std::span<const text_line> head, char delimiter);

  /// Withdraws or doubts the time base, where the first header gives cause.
  void judge_timing(raw_record& raw);

  /// Whether the line is part of a segment's header. `rows` have been read before it.
  [[nodiscard]] bool take(const text_line& line, std::size_t rows, raw_record& raw);

  /// Whether the file ends in a header, which hides any rows after it.
  [[nodiscard]] bool is_unclosed() const { return in_header_ || in_special_; }

 private:
  using settings = std::map<std::string, cell_list>;

  /// Returns the line's key.
  std::string note(const std::string& line);

  /// The setting of the first channel [s].
  [[nodiscard]] static double seconds(settings& header, const std::string& key);

  /// LabVIEW advances X0 or the clock or both, as the program has it.
  void check_start(std::size_t rows, raw_record& raw);

  char delimiter_;
  bool is_labview_;
  bool in_header_ = false;
  bool in_special_ = false;
  std::size_t header_line_ = 0;
  std::size_t rows_before_ = 0;  ///< the current segment
  settings previous_;
  settings current_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/labview_segments.inl>
#endif
