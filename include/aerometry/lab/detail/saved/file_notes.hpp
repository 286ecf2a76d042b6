#pragma once
// The comments that a job wrote with its table.

#include <aerometry/lab/input_file.hpp>

#include <string>
#include <string_view>

namespace aerometry::lab::detail {

class file_notes {
 public:
  /// Those at the top of a CSV file, or on the last sheet of a workbook.
  explicit file_notes(const input_file& file);

  /// The rest of the comment that starts with `note`, or nothing.
  [[nodiscard]] std::string after(std::string_view note) const;

 private:
  std::string lines_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/file_notes.inl>
#endif
