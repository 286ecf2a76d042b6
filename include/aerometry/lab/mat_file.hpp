#pragma once
// MATLAB files, through matio.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record_builder.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/detail/matio.hpp>
#include <aerometry/version.hpp>

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace aerometry::lab {

/// A vector to be written to a MAT file. It refers to numbers that must outlive the writing.
struct mat_variable {
  std::string name;
  std::span<const double> real;
  std::span<const double> imag{};  ///< empty for a real vector
};

namespace detail {

/// A scalar may give the rate or the start; a vector is a channel, and a matrix several.
inline void add_variable(raw_record& raw, const matvar_t& variable, const read_options& options) {
  const auto element = reader_for(variable);
  const std::size_t rows = variable.dims[0];
  const std::size_t columns = variable.dims[1];
  const auto name = as_utf8(variable.name);
  if (rows * columns == 1) {
    const auto key = replaced(folded(name), "_", "");
    const double value = element(variable.data, 0);
    if (is_one_of(key, {"fs", "rate", "ratehz", "samplerate", "samplingrate", "dt"}) &&
        std::isnormal(value) && value > 0) {
      raw.rate = key == "dt" ? 1 / value : value;
    } else if (key == "starttimes" && std::isfinite(value)) {
      raw.start_time = value;
    }
    return;
  }
  const bool is_vector = rows == 1 || columns == 1;
  const bool by_rows =
      is_vector ? rows == 1 : rows_are_channels(raw.source, rows, columns, options);
  const std::size_t length = by_rows ? columns : rows;
  if (!raw.columns.empty() && raw.columns[0].values.size() != length) {
    fail<file_error>(raw.source, ": '", name, "' has ", length, " samples and '",
                     raw.columns[0].description.name, "' ", raw.columns[0].values.size(),
                     "; save the record's variables alone");
  }
  for (std::size_t k = 0; k < (by_rows ? rows : columns); ++k) {
    raw_column column{describe_channel(is_vector ? name : text(name, ' ', k + 1), "")};
    column.position = raw.columns.size();
    for (std::size_t i = 0; i < length; ++i) {
      column.values.push_back(element(variable.data, by_rows ? k + i * rows : i + k * rows),
                              raw.pool);
    }
    raw.columns.push_back(std::move(column));
  }
}

/// A name that MATLAB accepts and that is not yet taken.
[[nodiscard]] inline std::string variable_name(std::string name, std::set<std::string>& taken) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  std::replace_if(
      name.begin(), name.end(), [&](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  if (is_one_of(name,
                {"break",      "case",   "catch",    "classdef", "continue", "else",      "elseif",
                 "end",        "for",    "function", "global",   "if",       "otherwise", "parfor",
                 "persistent", "return", "spmd",     "switch",   "try",      "while"})) {
    name = text('x', static_cast<char>(name[0] - 'a' + 'A'), name.substr(1));  // end becomes xEnd
  }
  constexpr std::size_t longest = 56;  // MATLAB's 63, less room for a number
  name = ((name.empty() || !is_letter(name[0]) ? "x" : "") + name).substr(0, longest);
  std::string unique = name;
  for (int copy = 2; !taken.insert(unique).second; ++copy) {
    unique = text(name, '_', copy);
  }
  return unique;
}

}  // namespace detail

/// Reads the real vectors and matrices of a MAT file, which must be equally long, as channels. A
/// scalar such as `fs` or `dt` gives the rate. It replaces matio's log function.
[[nodiscard]] inline record read_mat(const std::filesystem::path& file_name,
                                     const read_options& options = {}) {
  const auto path = file_name.string();
  const detail::matio_session matio;
  const detail::mat_handle file(
      detail::is_whole_mat_file(path) ? Mat_Open(path.c_str(), MAT_ACC_RDONLY) : nullptr);
  if (!file) {
    detail::fail<file_error>(path, ": it is not a MAT file, or is cut short");
  }
  detail::raw_record raw{path};
  // Deflate shrinks by at most 1032 times, and a stored byte may stand for one value.
  const double most_values = std::min(
      1032.0 * static_cast<double>(std::filesystem::file_size(path)), double{max_record_values});
  double values = 0;
  while (const detail::variable_handle variable{Mat_VarReadNextInfo(file.get())}) {
    if (variable->name == nullptr || variable->dims == nullptr ||
        detail::reader_for(*variable) == nullptr) {
      raw.warnings.push_back(
          detail::text(path, ": the variable '",
                       detail::as_utf8(variable->name != nullptr ? variable->name : ""),
                       "' is not a real vector or matrix, and is left out."));
      continue;
    }
    const double count =
        static_cast<double>(variable->dims[0]) * static_cast<double>(variable->dims[1]);
    values += count;
    if (values > most_values || raw.columns.size() > max_record_columns) {
      detail::fail<file_error>(path,
                               ": it claims more values than it can hold, or than the limit of ",
                               max_record_values);
    }
    if (count > 0 &&
        (Mat_VarReadDataAll(file.get(), variable.get()) != 0 || variable->data == nullptr)) {
      detail::fail<file_error>(path, ": it is damaged: ", matio.complaint());
    }
    if (count > 0) {
      detail::add_variable(raw, *variable, options);
    }
  }
  if (!matio.complaint().empty()) {
    detail::fail<file_error>(path, ": it is damaged: ", matio.complaint());
  }
  return detail::build_array_record(std::move(raw), options);
}

/// Writes column vectors in a version 5 file, for the caller to commit. A name that MATLAB would
/// refuse is changed: `p 1` to `p_1`, `1p` to `x1p`, and the keyword `end` to `xEnd`.
inline void write_mat(staged_file& file, const std::vector<mat_variable>& variables) {
  const detail::matio_session matio;
  file.close();
  const auto path = file.draft_path().string();
  detail::mat_handle mat(Mat_CreateVer(
      path.c_str(), detail::text("MATLAB 5.0 MAT-file, aerometry ", version).c_str(), MAT_FT_MAT5));
  std::set<std::string> taken;
  std::uintmax_t bytes = 0;
  for (const auto& [name, real, imag] : variables) {
    detail::require(real.size() < (1U << 27U), "'", name,
                    "' is too long for a MAT file; write .npy");
    detail::require(imag.empty() || imag.size() == real.size(), "the real and imaginary parts of '",
                    name, "' must be equally long");
    std::array<std::size_t, 2> shape{real.size(), 1};
    // matio takes non-const pointers, but only reads them.
    mat_complex_split_t parts{const_cast<double*>(real.data()), const_cast<double*>(imag.data())};
    const detail::variable_handle variable(
        Mat_VarCreate(detail::variable_name(name, taken).c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, 2,
                      shape.data(), imag.empty() ? parts.Re : &parts,
                      MAT_F_DONT_COPY_DATA | (imag.empty() ? 0 : MAT_F_COMPLEX)));
    if (!mat || !variable || Mat_VarWrite(mat.get(), variable.get(), MAT_COMPRESSION_NONE) != 0) {
      detail::fail<file_error>("the MAT file cannot be written: ", matio.complaint());
    }
    bytes += real.size_bytes() + imag.size_bytes();
  }
  mat.reset();
  if (std::filesystem::is_regular_file(path) &&
      (std::filesystem::file_size(path) < bytes || !detail::is_whole_mat_file(path))) {
    detail::fail<file_error>("the MAT file cannot be written in full; is the disk full?");
  }
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
