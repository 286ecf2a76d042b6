#pragma once
// The bodies of io/staged_file.hpp.

#include <aerometry/io/detail/output/output_target.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <random>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE staged_file::staged_file(std::filesystem::path target) : name_(std::move(target)) {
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

AEROMETRY_INLINE staged_file::~staged_file() {
  buffer_.close();
  discard_draft();
}

AEROMETRY_INLINE void staged_file::close() {
  const bool is_whole = buffer_.close();
  if (is_standard_output_ && buffer_.has_lost_reader()) {
    return;
  }
  check(is_whole);
  if (stream_.fail()) {
    detail::fail_to_write(name_, "its stream has failed");
  }
}

AEROMETRY_INLINE void staged_file::commit() {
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

AEROMETRY_INLINE void staged_file::check(bool succeeded) const {
  if (!succeeded) {
    detail::fail_to_write(name_, buffer_.cause());
  }
}

AEROMETRY_INLINE bool staged_file::open_draft(const std::filesystem::path& folder) {
  draft_ = folder / detail::text(".aerometry-", std::random_device()(), ".part");
  return buffer_.open(draft_, "wbx");
}

AEROMETRY_INLINE void staged_file::prepare_to_replace(std::filesystem::perms permissions) {
  namespace fs = std::filesystem;
  // The system lets an administrator write anything, but the mark is meant for all.
  if ((permissions & (fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write)) ==
      fs::perms::none) {
    detail::fail_to_write(name_, "it is read-only");
  }
  check(buffer_.open(target_, "ab"));
  const bool beside = open_draft(target_.parent_path());
  check(beside || open_draft(fs::temp_directory_path()));
  std::error_code error;
  in_place_ =
      !beside || fs::hard_link_count(target_, error) > 1 || !detail::copy_owner(target_, draft_);
  fs::permissions(draft_, in_place_ ? fs::perms::owner_read | fs::perms::owner_write : permissions,
                  error);
}

AEROMETRY_INLINE void staged_file::discard_draft() {
  if (draft_ != target_) {
    std::error_code ignored;
    std::filesystem::remove(draft_, ignored);
    draft_ = target_;
  }
}

}  // namespace aerometry
