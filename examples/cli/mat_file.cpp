// MATLAB files, through matio.

#include "files.hpp"

#include <aerometry/io/detail/open_input.hpp>
#include <aerometry/io/detail/record_builder.hpp>
#include <aerometry/io/line_reader.hpp>

#include <matio.h>

#include <set>

namespace cli {
namespace {

struct matio_deleter {
  void operator()(mat_t* file) const { Mat_Close(file); }
  void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};
using mat_handle = std::unique_ptr<mat_t, matio_deleter>;
using variable_handle = std::unique_ptr<matvar_t, matio_deleter>;

/// matio reports a damaged file only to its log.
std::string& matio_complaint() {
  static std::string complaint;
  return complaint;
}

void listen_to_matio() {
  Mat_LogInitFunc("aerometry", [](int /*level*/, char* message) { matio_complaint() = message; });
}

/// Checks that the elements of a version 5 file add up to its size, since matio takes a file that
/// is cut short without complaint.
bool is_whole(const std::string& path) {
  auto in = am::detail::open_input(path);
  std::array<char, 128> header{};
  in.read(header.data(), header.size());
  const bool little = header[126] == 'I';
  if (!in || header[little ? 125 : 124] != 1) {
    return true;  // another version, which matio checks itself
  }
  const auto size = std::filesystem::file_size(path);
  std::uintmax_t at = header.size();
  for (std::array<char, 8> tag{};
       at < size && in.seekg(static_cast<std::streamoff>(at)).read(tag.data(), tag.size());) {
    std::uintmax_t length = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      length = length << 8U | static_cast<unsigned char>(tag[little ? 7 - k : 4 + k]);
    }
    at += tag.size() + length;
  }
  return at == size;
}

template <class Element>
double element_as(const void* data, std::size_t i) {
  return static_cast<double>(static_cast<const Element*>(data)[i]);
}

using element_reader = double (*)(const void*, std::size_t);

element_reader reader_for(const matvar_t& variable) {
  switch (variable.rank == 2 && variable.isComplex == 0 ? variable.class_type : MAT_C_EMPTY) {
    case MAT_C_DOUBLE:
      return element_as<double>;
    case MAT_C_SINGLE:
      return element_as<float>;
    case MAT_C_INT8:
      return element_as<std::int8_t>;
    case MAT_C_UINT8:
      return element_as<std::uint8_t>;
    case MAT_C_INT16:
      return element_as<std::int16_t>;
    case MAT_C_UINT16:
      return element_as<std::uint16_t>;
    case MAT_C_INT32:
      return element_as<std::int32_t>;
    case MAT_C_UINT32:
      return element_as<std::uint32_t>;
    case MAT_C_INT64:
      return element_as<std::int64_t>;
    case MAT_C_UINT64:
      return element_as<std::uint64_t>;
    default:
      return nullptr;
  }
}

void add_variable(am::detail::raw_record& raw, const matvar_t& variable,
                  const am::read_options& options) {
  const auto element = reader_for(variable);
  const std::size_t rows = variable.dims[0];
  const std::size_t columns = variable.dims[1];
  const auto name = am::detail::as_utf8(variable.name);
  if (rows * columns == 1) {
    const auto key = am::detail::replaced(am::detail::folded(name), "_", "");
    const double value = element(variable.data, 0);
    if (am::detail::is_one_of(key, {"fs", "rate", "ratehz", "samplerate", "samplingrate", "dt"}) &&
        std::isnormal(value) && value > 0) {
      raw.rate = key == "dt" ? 1 / value : value;
    } else if (key == "starttimes" && std::isfinite(value)) {
      raw.start_time = value;
    }
    return;
  }
  const bool is_vector = rows == 1 || columns == 1;
  const bool by_rows =
      is_vector ? rows == 1 : am::detail::rows_are_channels(raw.source, rows, columns, options);
  const std::size_t length = by_rows ? columns : rows;
  if (!raw.columns.empty() && raw.columns[0].values.size() != length) {
    am::detail::fail<am::file_error>(raw.source, ": '", name, "' has ", length, " samples and '",
                                     raw.columns[0].description.name, "' ",
                                     raw.columns[0].values.size(),
                                     "; save the record's variables alone");
  }
  for (std::size_t k = 0; k < (by_rows ? rows : columns); ++k) {
    am::detail::raw_column column{
        am::detail::describe_channel(is_vector ? name : text(name, ' ', k + 1), "")};
    column.position = raw.columns.size();
    for (std::size_t i = 0; i < length; ++i) {
      column.values.push_back(element(variable.data, by_rows ? k + i * rows : i + k * rows),
                              raw.pool);
    }
    raw.columns.push_back(std::move(column));
  }
}

/// A name that MATLAB accepts and that is not yet taken.
std::string variable_name(std::string name, std::set<std::string>& taken) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  std::replace_if(
      name.begin(), name.end(), [&](char c) { return !is_letter(c) && !am::detail::is_digit(c); },
      '_');
  name = ((name.empty() || !is_letter(name[0]) ? "x" : "") + name).substr(0, 56);
  std::string unique = name;
  for (int copy = 2; !taken.insert(unique).second; ++copy) {
    unique = text(name, '_', copy);
  }
  return unique;
}

}  // namespace

am::record read_mat(const std::string& path, const am::read_options& options) {
  listen_to_matio();
  const mat_handle file(is_whole(path) ? Mat_Open(path.c_str(), MAT_ACC_RDONLY) : nullptr);
  if (!file) {
    am::detail::fail<am::file_error>(path, ": it is not a MAT file, or is cut short");
  }
  am::detail::raw_record raw{path};
  // Deflate shrinks by at most 1032 times, and a stored byte may stand for one value.
  const double most_values =
      std::min(1032.0 * static_cast<double>(std::filesystem::file_size(path)),
               double{am::max_record_values});
  double values = 0;
  while (const variable_handle variable{Mat_VarReadNextInfo(file.get())}) {
    if (variable->name == nullptr || variable->dims == nullptr ||
        reader_for(*variable) == nullptr) {
      raw.warnings.push_back(
          text(path, ": the variable '",
               am::detail::as_utf8(variable->name != nullptr ? variable->name : ""),
               "' is not a real vector or matrix, and is left out."));
      continue;
    }
    const double count =
        static_cast<double>(variable->dims[0]) * static_cast<double>(variable->dims[1]);
    values += count;
    if (values > most_values || raw.columns.size() > am::max_record_columns) {
      am::detail::fail<am::file_error>(
          path, ": it claims more values than it can hold, or than the limit of ",
          am::max_record_values);
    }
    if (count > 0 &&
        (Mat_VarReadDataAll(file.get(), variable.get()) != 0 || variable->data == nullptr)) {
      am::detail::fail<am::file_error>(path, ": it is damaged: ", matio_complaint());
    }
    if (count > 0) {
      add_variable(raw, *variable, options);
    }
  }
  if (!matio_complaint().empty()) {
    am::detail::fail<am::file_error>(path, ": it is damaged: ", matio_complaint());
  }
  return am::detail::build_array_record(std::move(raw), options);
}

void write_mat(am::staged_file& file, const std::vector<mat_variable>& variables) {
  listen_to_matio();
  file.close();
  const auto path = file.draft_path().string();
  mat_handle mat(Mat_CreateVer(
      path.c_str(), text("MATLAB 5.0 MAT-file, aerometry ", am::version).c_str(), MAT_FT_MAT5));
  std::set<std::string> taken;
  std::uintmax_t bytes = 0;
  for (const auto& [name, real, imag] : variables) {
    am::detail::require(real.size() < (1U << 27U), "'", name,
                        "' is too long for a MAT file; write .npy");
    std::array<std::size_t, 2> shape{real.size(), 1};
    // matio takes non-const pointers, but only reads them.
    mat_complex_split_t parts{const_cast<double*>(real.data()), const_cast<double*>(imag.data())};
    const variable_handle variable(
        Mat_VarCreate(variable_name(name, taken).c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, 2,
                      shape.data(), imag.empty() ? parts.Re : &parts,
                      MAT_F_DONT_COPY_DATA | (imag.empty() ? 0 : MAT_F_COMPLEX)));
    if (!mat || !variable || Mat_VarWrite(mat.get(), variable.get(), MAT_COMPRESSION_NONE) != 0) {
      am::detail::fail<am::file_error>("the MAT file cannot be written: ", matio_complaint());
    }
    bytes += real.size_bytes() + imag.size_bytes();
  }
  mat.reset();
  if (std::filesystem::is_regular_file(path) &&
      (std::filesystem::file_size(path) < bytes || !is_whole(path))) {
    am::detail::fail<am::file_error>("the MAT file cannot be written in full; is the disk full?");
  }
}

}  // namespace cli
