#pragma once

#include <aerometry/io/detail/record/disk_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <random>
#include <system_error>
#include <utility>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace aerometry::detail {

AEROMETRY_INLINE disk_file::disk_file() {
  std::error_code error;
  const auto folder = std::filesystem::temp_directory_path(error);
  name_ = text("the scratch file in ", folder.string(), " (TMPDIR chooses the folder)");
  const auto path = folder / text(".aerometry-", std::random_device()(), ".part");
  open(path, "w+bx");
  std::filesystem::remove(path, error);
}

AEROMETRY_INLINE disk_file::disk_file(const std::filesystem::path& path, const char* mode)
    : name_(path.string()) {
  open(path, mode);
}

AEROMETRY_INLINE void disk_file::open(const std::filesystem::path& path, const char* mode) {
  file_.reset(std::fopen(path.string().c_str(), mode));
  check(file_ && std::setvbuf(file_.get(), nullptr, _IONBF, 0) == 0);
}

AEROMETRY_INLINE void disk_file::check(bool succeeded) const {
  if (!succeeded) {
    fail<file_error>(file_place(name_), ": ",
                     errno != 0 ? std::generic_category().message(errno) : "it ends too early");
  }
}

AEROMETRY_INLINE void disk_file::read(std::uint64_t place, std::span<std::byte> bytes) const {
  const std::scoped_lock lock(turn_);
  errno = 0;
  check(std::in_range<long>(place) &&
        std::fseek(file_.get(), static_cast<long>(place), SEEK_SET) == 0 &&
        std::fread(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

AEROMETRY_INLINE void disk_file::write(std::uint64_t place,
                                       std::span<const std::byte> bytes) const {
  const std::scoped_lock lock(turn_);
  errno = 0;
  check(std::in_range<long>(place) &&
        std::fseek(file_.get(), static_cast<long>(place), SEEK_SET) == 0 &&
        (bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size()));
}

AEROMETRY_INLINE void fail_for_room(const std::string& source, const std::string& size) {
  fail<file_error>(
      coded("out_of_memory"), file_place(source), ": ", size,
      ", more than the memory holds. Only inspect and correct take a record of any length, with no "
      "faulty rows "
      "left out, and with any output as CSV, NPY, WAV or HDF5; for all else, save a part of it");
}

AEROMETRY_INLINE void require_room([[maybe_unused]] const std::string& source,
                                   [[maybe_unused]] std::size_t values) {
#if __has_include(<sys/resource.h>)
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  const double room =
      std::min(static_cast<double>(limit.rlim_cur), static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                                                        static_cast<double>(sysconf(_SC_PAGESIZE)));
  // The record, as it is read and as it is worked on.
  if (const double needed = 3.0 * sizeof(double) * static_cast<double>(values); needed > room) {
    fail_for_room(
        source, text("its ", values, " values would take ", std::round(needed / 1e7) / 100, " GB"));
  }
#endif
}

}  // namespace aerometry::detail
