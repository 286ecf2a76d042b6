#pragma once
// The samples of a record that is being made: in memory, or in an .npy file.

#include <aerometry/io/detail/record/disk_file.hpp>
#include <aerometry/io/npy.hpp>

#include <filesystem>
#include <memory>

namespace aerometry::detail {

class sample_store {
 public:
  /// For so many channels of the length and layout of `like`. With no path it is in memory, or in a
  /// scratch file if `like` is streamed.
  sample_store(std::size_t channels, const record& like, const std::filesystem::path& path)
      : channels_(channels), length_(like.length()) {
    if (path.empty() && like.streamed.empty()) {
      memory_ = unset_array(channels, length_);
      return;
    }
    // An empty draft is not truncated again, which would make ext4 flush it all on closing.
    std::error_code absent;
    const char* mode = std::filesystem::file_size(path, absent) == 0 ? "r+b" : "w+b";
    file_ = path.empty() ? std::make_shared<disk_file>() : std::make_shared<disk_file>(path, mode);
    const auto preamble = npy_preamble(channels, length_, like.stored_by_sample);
    file_->write(0, std::as_bytes(std::span(preamble)));
    start_ = preamble.size();
  }

  [[nodiscard]] sample_target target(std::size_t k) {
    if (!file_) {
      return {row_of(memory_, k)};
    }
    return {.write = [this, k](std::size_t first, std::span<const double> samples) {
      file_->write(start_of(k) + first * sizeof(double), std::as_bytes(samples));
    }};
  }

  [[nodiscard]] sample_source source(std::size_t k) const {
    if (!file_) {
      return sample_source(row_of(memory_, k));
    }
    return sample_source(
        length_, [file = file_, start = start_of(k)](std::size_t first, std::span<double> out) {
          file->read(start + first * sizeof(double), std::as_writable_bytes(out));
        });
  }

  /// Makes them the record's.
  void move_into(record& data) {
    data.streamed.clear();
    for (std::size_t k = 0; file_ && k < channels_; ++k) {
      data.streamed.push_back(source(k));
    }
    data.samples = std::move(memory_);
  }

 private:
  [[nodiscard]] std::uint64_t start_of(std::size_t k) const {
    return start_ + k * length_ * sizeof(double);
  }

  std::size_t channels_;
  std::size_t length_;
  array_2d memory_;
  std::shared_ptr<disk_file> file_;
  std::uint64_t start_ = 0;
};

}  // namespace aerometry::detail
