#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/formats/hdf5/hdf5_input.hpp>
#include <aerometry/lab/detail/formats/sample_files.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <sndfile.h>

#include <cmath>
#include <memory>
#include <set>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void require_fit_for_wav(const record& data) {
  constexpr std::size_t most_channels = 1024;
  const double rate = data.required_rate();
  require(rate < 2e9 && std::abs(std::round(rate) / rate - 1) < 1e-9 &&
              data.channels.size() <= most_channels,
          "a WAV file needs a whole number as its rate, and at most ", most_channels,
          " channels; the record has ", format_number(rate, 12), " Hz and ", data.channels.size());
}

AEROMETRY_INLINE void write_wav(const std::filesystem::path& path, const record& data) {
  require_fit_for_wav(data);
  const std::size_t channels = data.channels.size();
  SF_INFO info{0,
               static_cast<int>(std::round(data.required_rate())),
               static_cast<int>(channels),
               SF_FORMAT_RF64 | SF_FORMAT_DOUBLE,
               0,
               0};
  std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(
      sf_open(path.string().c_str(), SFM_WRITE, &info), sf_close);
  const auto check = [&](bool succeeded) {
    if (!succeeded) {
      fail<file_error>("the WAV file cannot be written: ", sf_strerror(sound.get()));
    }
  };
  check(sound != nullptr);
  sf_command(sound.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  const std::size_t block = std::max<std::size_t>((1U << 18U) / channels, 1024);
  std::vector<double> frames;
  std::vector<double> buffer;
  for (std::size_t first = 0; first < data.length(); first += block) {
    frames.resize(channels * std::min(block, data.length() - first));
    for (std::size_t k = 0; k < channels; ++k) {
      const auto samples = data.source_of(k).part(first, block, buffer);
      for (std::size_t i = 0; i < samples.size(); ++i) {
        frames[i * channels + k] = samples[i];
      }
    }
    check(sf_write_double(sound.get(), frames.data(), std::ssize(frames)) == std::ssize(frames));
  }
  check(sf_close(sound.release()) == 0);
}

inline void check_hdf5_output(bool succeeded) {
  if (!succeeded) {
    fail<file_error>("the HDF5 file cannot be written; the disk may be full");
  }
}

inline void add_attribute(hid_t owner, const char* name, hid_t type, const void* value) {
  const hdf5_handle attribute(
      H5Acreate2(owner, name, type, *hdf5_handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check_hdf5_output(H5Awrite(*attribute, type, value) >= 0);
}

inline void add_text_attribute(hid_t owner, const char* name, const std::string& words) {
  const hdf5_handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(*type, H5T_VARIABLE);
  H5Tset_cset(*type, H5T_CSET_UTF8);
  const char* const letters = words.c_str();
  add_attribute(owner, name, *type, static_cast<const void*>(&letters));
}

AEROMETRY_INLINE void write_hdf5(const std::filesystem::path& path, const record& data,
                                 const std::vector<std::string>& comments) {
  const hdf5_session session;
  const hdf5_handle creation(H5Pcreate(H5P_FILE_CREATE));
  H5Pset_link_creation_order(*creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED);
  const hdf5_handle file(H5Fcreate(path.string().c_str(), H5F_ACC_TRUNC, *creation, H5P_DEFAULT));
  constexpr double version = 1;
  add_text_attribute(*file, "format", "aerometry record");
  add_attribute(*file, "version", H5T_NATIVE_DOUBLE, &version);
  std::string provenance;
  std::ranges::for_each(comments, [&](const auto& line) { provenance += line + '\n'; });
  add_text_attribute(*file, "provenance", provenance);
  if (data.rate) {
    add_attribute(*file, "rate_hz", H5T_NATIVE_DOUBLE, &*data.rate);
    add_attribute(*file, "start_time_s", H5T_NATIVE_DOUBLE, &data.start_time);
  }
  const hsize_t length = data.length();
  const hdf5_handle space(H5Screate_simple(1, &length, nullptr));
  std::set<std::string> names;
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    // A slash would make a group, and so would a dot when the file is read.
    auto name = replaced(replaced(data.channels[k].name, "/", "_"), ".", "_");
    while (name.empty() || !names.insert(name).second) {
      name += text('_', k + 1);
    }
    const hdf5_handle dataset(H5Dcreate2(*file, name.c_str(), H5T_NATIVE_DOUBLE, *space,
                                         H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (const auto unit = unit_to_write(name, data.channels[k].unit); !unit.empty()) {
      add_text_attribute(*dataset, "units", unit);
    }
    data.source_of(k).for_each_block([&](hsize_t first, std::span<const double> samples) {
      const hsize_t count = samples.size();
      H5Sselect_hyperslab(*space, H5S_SELECT_SET, &first, nullptr, &count, nullptr);
      check_hdf5_output(H5Dwrite(*dataset, H5T_NATIVE_DOUBLE,
                                 *hdf5_handle(H5Screate_simple(1, &count, nullptr)), *space,
                                 H5P_DEFAULT, samples.data()) >= 0);
    });
  }
  check_hdf5_output(H5Fflush(*file, H5F_SCOPE_LOCAL) >= 0);
}

}  // namespace aerometry::lab::detail
