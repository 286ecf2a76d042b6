#pragma once

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE std::optional<binary_format> binary_format_of(std::string_view head) {
  using namespace std::string_view_literals;
  constexpr std::size_t anywhere = SIZE_MAX;
  constexpr auto as_xlsx = "open it in a spreadsheet program and save it as .xlsx or CSV"sv;
  constexpr auto from_scope =
      "save the waveform as CSV, on the oscilloscope or in its maker's software"sv;
  constexpr auto from_program = "export it as CSV from the program that wrote it"sv;
  constexpr auto unpack = "unpack it first"sv;
  constexpr auto by_tdms =
      "export it as CSV or .xlsx with NI's Excel add-in, DIAdem or Python's npTDMS"sv;
  constexpr auto by_pandas = "export it as CSV, for example with pandas"sv;
  constexpr auto as_wav = "convert it to WAV, for example with sox"sv;
  constexpr auto no_data = "it holds no table that can be read; use the data behind it"sv;
  // clang-format off
  constexpr auto formats = std::to_array<binary_format>({
    {"MATLAB 5.0 MAT-file", 0, "a MAT file", "", true}, {"MATLAB 7.3 MAT-file", 0, "a MAT file", "", true},
    {"\x93NUMPY", 0, "an .npy file", "read it with read_npy, or give it a name that ends in .npy"},
    {"WAVEfmt ", 8, "a WAV file", "", true},
    {"TDSm", 0, "an NI TDMS file", by_tdms}, {"TDSh", 0, "the index of an NI TDMS file", by_tdms},
    {"\x89HDF\r\n", 0, "an HDF5 or netCDF-4 file", "", true}, {"\x89HDF\r\n", 512, "an HDF5 file", "", true},
    {"\x89HDF\r\n", 1024, "an HDF5 file", "", true}, {"\x0E\x03\x13\x01", 0, "an HDF4 file", from_program},
    {"CDF\x01", 0, "a classic netCDF file", "convert it to netCDF-4, with nccopy -k nc4"},
    {"CDF\x02", 0, "a classic netCDF file", "convert it to netCDF-4, with nccopy -k nc4"},
    {"\xD0\xCF\x11\xE0", 0, "an old Excel workbook (.xls), or one with a password", as_xlsx},
    {"application/vnd.oasis.opendocument.spreadsheet", 38, "an OpenDocument spreadsheet (.ods)", as_xlsx},
    {"PAR1\x15", 0, "a Parquet file", by_pandas}, {"PAR1\0"sv, 0, "a Parquet file", by_pandas},
    {"ARROW1\0"sv, 0, "an Arrow or Feather file", by_pandas}, {"FEA1\0"sv, 0, "a Feather file", by_pandas},
    {"SQLite format 3", 0, "an SQLite database", "export a table with sqlite3 -csv"},
    {"\x80\x04\x95", 0, "a Python pickle", by_pandas}, {"\x80\x05\x95", 0, "a Python pickle", by_pandas},
    {":WFM#00", 2, "a Tektronix waveform (.wfm)", from_scope}, {":WFMP", 0, "a Tektronix waveform (.isf)", from_scope},
    {"WAVEDESC", anywhere, "a LeCroy waveform (.trc)", from_scope},
    {"AG10", 0, "a Keysight waveform (.bin)", from_scope}, {"AG01", 0, "a Keysight waveform (.bin)", from_scope},
    {"RG01", 0, "a Rigol waveform (.bin)", from_scope}, {"RG03", 0, "a Rigol waveform (.bin)", from_scope},
    {"\xA5\xA5", 0, "a Rigol waveform (.wfm)", from_scope}, {"\x01\xFF\xFF\xFF", 0, "a Rigol waveform (.wfm)", from_scope},
    {"%WDF", 0, "a Yokogawa waveform (.wdf)", from_scope},
    {"MDF     ", 0, "an ASAM MDF file", from_program}, {"|CF,2,", 0, "an imc FAMOS file", from_program},
    {"MULTI_STREAM_FILE", 0, "a Dewesoft file", from_program}, {"CPYA ", 0, "an Origin project", from_program},
    {"\"TOB", 0, "a binary Campbell table", "export it as TOA5 with CardConvert"},
    {"#!TDV", 0, "a binary Tecplot file", "export it from Tecplot as ASCII point data"},
    {"#!SZPLT", 0, "a binary Tecplot file", "export it from Tecplot as ASCII point data"},
    {"PK\x03\x04", 0, "a zip archive", "unpack it first. If it is .xlsx or .npz, ", true},
    {"\x1F\x8B", 0, "a gzip archive", unpack}, {"1AY&SY", 4, "a bzip2 archive", unpack},
    {"\xFD" "7zXZ", 0, "an xz archive", unpack}, {"\x28\xB5\x2F\xFD", 0, "a Zstandard archive", unpack},
    {"7z\xBC\xAF", 0, "a 7z archive", unpack}, {"Rar!\x1A", 0, "a RAR archive", unpack},
    {"ustar\0"sv, 257, "a tar archive", unpack}, {"ustar  \0"sv, 257, "a tar archive", unpack},
    {"fLaC", 0, "FLAC audio", as_wav}, {"OggS", 0, "Ogg audio", as_wav}, {"ID3\x03", 0, "MP3 audio", as_wav},
    {"ID3\x04", 0, "MP3 audio", as_wav}, {"AIFFCOMM", 8, "AIFF audio", as_wav},
    {"%PDF-", 0, "a PDF document", no_data}, {"\x89PNG", 0, "a PNG image", no_data}, {"\xFF\xD8\xFF", 0, "a JPEG image", no_data},
    {"<?xml", 0, "an XML document", from_program}});
  // clang-format on
  for (const auto& each : formats) {
    if (each.offset == anywhere
            ? contains(head.substr(0, 128), each.mark)
            : head.substr(std::min(each.offset, head.size())).starts_with(each.mark)) {
      return each;
    }
  }
  return std::nullopt;
}

AEROMETRY_INLINE bool is_hdf5(std::string_view head) {
  const auto at = head.find("\x89HDF\r\n");
  return at == 0 || at == 512 || at == 1024;
}

AEROMETRY_INLINE bool is_binary(std::string_view head) {
  head = head.substr(0, head.find_last_not_of('\0') + 1);
  std::array<std::size_t, ' '> counts{};
  for (const char c : head) {
    if (c >= 0 && c < ' ' && (c < '\t' || c > '\r')) {
      ++counts[static_cast<unsigned char>(c)];
    }
  }
  const auto kinds =
      std::count_if(counts.begin() + 1, counts.end(), [](std::size_t n) { return n > 0; });
  const auto controls = std::accumulate(counts.begin() + 1, counts.end(), std::size_t{0});
  // Samples of one byte lie about 128, or swing across all characters.
  const auto digits = std::count_if(head.begin(), head.end(), is_digit);
  const auto high = std::count_if(head.begin(), head.end(), [](char c) { return (c & 0x80) != 0; });
  if (head.size() > 500 && 3 * high > std::ssize(head) && 10 * digits < std::ssize(head) &&
      std::count(head.begin(), head.end(), ' ') + std::count(head.begin(), head.end(), '\n') <
          std::ssize(head) / 200) {
    return true;
  }
  // Random bytes hold 10 % of control characters, of 26 kinds.
  return (kinds >= 4 && 40 * controls > head.size()) ||
         (head.size() >= 16 && 3 * (counts[0] + controls) > head.size());
}

AEROMETRY_INLINE void refuse_format(const std::string& source, const binary_format& format) {
  fail<file_error>(source, ": it is ", format.name, "; ", format.advice,
                   format.read_by_lab ? message(option_named("lab::load_record"),
                                                " reads it, but only from a regular file")
                                      : message());
}

}  // namespace aerometry::detail
