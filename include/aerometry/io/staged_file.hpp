#pragma once
// Writing a file so that a failure leaves the old one as it was.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/output/output_target.hpp>
#include <aerometry/numeric/error.hpp>

#include <filesystem>
#include <fstream>
#include <ostream>
#include <random>
#include <system_error>
#include <utility>

namespace aerometry {

/// Writes a draft, which takes the target's place only on commit. The target keeps its permissions,
/// owner and links, and is refused if it is read-only. A device, a pipe or /dev/stdout is written
/// directly.
class staged_file {
 public:
  explicit staged_file(std::filesystem::path target) : name_(std::move(target)) {
    namespace fs = std::filesystem;
    const detail::output_target found(name_);
    target_ = draft_ = found.descriptor ? name_ : found.file;
    std::error_code error;
    const auto status = fs::status(target_, error);
    if (fs::is_directory(status)) {
      detail::fail_to_write(name_, "it is a directory");
    }
    if (found.descriptor) {
      is_standard_output_ = found.descriptor == 1;
      check(buffer_.open(*found.descriptor));
    } else if (fs::is_regular_file(status)) {
      prepare_to_replace(status.permissions());
    } else {
      check(fs::exists(status) ? buffer_.open(target_, "wb") : open_draft(target_.parent_path()));
    }
  }

  staged_file(const staged_file&) = delete;
  staged_file(staged_file&&) = delete;
  staged_file& operator=(const staged_file&) = delete;
  staged_file& operator=(staged_file&&) = delete;

  ~staged_file() {
    buffer_.close();
    discard_draft();
  }

  /// Where to write. It is binary, so line ends stay as they are.
  [[nodiscard]] std::ostream& stream() { return stream_; }

  /// For a library that opens the file itself.
  [[nodiscard]] const std::filesystem::path& draft_path() const { return draft_; }

  /// Whether it goes to standard output, where anything else that is printed would spoil it.
  [[nodiscard]] bool is_standard_output() const { return is_standard_output_; }

  /// Finishes writing, and throws if any of it failed.
  void close() {
    check(buffer_.close());
    if (stream_.fail()) {
      detail::fail_to_write(name_, "its stream has failed");
    }
  }

  /// Closes the draft and puts it in the target's place. Without this call, the destructor deletes
  /// it.
  void commit() {
    close();
    if (draft_ == target_) {
      return;
    }
    std::error_code error;
    if (!in_place_) {
      std::filesystem::rename(draft_, target_, error);
    }
    // A file that is mounted by itself cannot be renamed over.
    if (in_place_ || (error && std::filesystem::is_regular_file(target_))) {
      detail::overwrite(target_, draft_);
    } else if (error) {
      detail::fail_to_write(name_, error.message());
    }
    discard_draft();
  }

 private:
  void check(bool succeeded) const {
    if (!succeeded) {
      detail::fail_to_write(name_, buffer_.cause());
    }
  }

  [[nodiscard]] bool open_draft(const std::filesystem::path& folder) {
    draft_ = folder / detail::text(".aerometry-", std::random_device()(), ".part");
    return buffer_.open(draft_, "wbx");
  }

  void prepare_to_replace(std::filesystem::perms permissions) {
    namespace fs = std::filesystem;
    // The system lets an administrator write anything, but the mark is meant for all.
    if ((permissions & (fs::perms::owner_write | fs::perms::group_write |
                        fs::perms::others_write)) == fs::perms::none) {
      detail::fail_to_write(name_, "it is read-only");
    }
    check(buffer_.open(target_, "ab"));
    const bool beside = open_draft(target_.parent_path());
    check(beside || open_draft(fs::temp_directory_path()));
    std::error_code error;
    in_place_ =
        !beside || fs::hard_link_count(target_, error) > 1 || !detail::copy_owner(target_, draft_);
    fs::permissions(
        draft_, in_place_ ? fs::perms::owner_read | fs::perms::owner_write : permissions, error);
  }

  void discard_draft() {
    if (draft_ != target_) {
      std::error_code ignored;
      std::filesystem::remove(draft_, ignored);
      draft_ = target_;
    }
  }

  std::filesystem::path name_;  ///< as it was given
  std::filesystem::path target_;
  std::filesystem::path draft_;
  bool in_place_ = false;  ///< whether a new file could not be all that the old one is
  bool is_standard_output_ = false;
  detail::output_buffer buffer_;
  std::ostream stream_{&buffer_};
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
