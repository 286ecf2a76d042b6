#pragma once
// Writing a file so that a failure leaves the old one as it was.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <random>
#include <system_error>

namespace aerometry {

/// Writes beside the target, and takes its place only on commit. A device or pipe is written
/// directly.
class staged_file {
 public:
  explicit staged_file(std::filesystem::path target) : target_(std::move(target)), draft_(target_) {
    namespace fs = std::filesystem;
    std::error_code error;
    const auto status = fs::status(target_, error);
    if (fs::is_directory(status)) {
      detail::fail<file_error>(target_.string(), ": cannot be written: it is a directory");
    }
    if (fs::is_regular_file(status)) {
      target_ = fs::canonical(target_);  // replace what a link points to, not the link
    }
    if (!fs::exists(status) || fs::is_regular_file(status)) {
      draft_ = target_.parent_path() / detail::text(".aerometry-", std::random_device()(), ".part");
    }
    stream_.open(draft_, std::ios::binary);
    check();
    if (fs::is_regular_file(status)) {
      fs::permissions(draft_, status.permissions(), error);
    }
  }
  staged_file(const staged_file&) = delete;
  staged_file(staged_file&&) = delete;
  staged_file& operator=(const staged_file&) = delete;
  staged_file& operator=(staged_file&&) = delete;
  ~staged_file() {
    if (draft_ != target_) {
      std::error_code ignored;
      std::filesystem::remove(draft_, ignored);
    }
  }

  /// Where to write. It is binary, so line ends stay as they are.
  [[nodiscard]] std::ostream& stream() { return stream_; }
  /// For a library that opens the file itself.
  [[nodiscard]] const std::filesystem::path& draft_path() const { return draft_; }

  /// Finishes writing, and throws if any of it failed.
  void close() {
    if (stream_.is_open()) {
      stream_.close();
    }
    check();
  }

  /// Closes the draft and moves it onto the target. Without this call, the destructor deletes it.
  void commit() {
    close();
    if (draft_ != target_) {
      std::filesystem::rename(draft_, target_);
      draft_ = target_;
    }
  }

 private:
  void check() const {
    if (stream_.fail()) {
      detail::fail<file_error>(target_.string(),
                               ": cannot be written: ", std::generic_category().message(errno));
    }
  }

  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
