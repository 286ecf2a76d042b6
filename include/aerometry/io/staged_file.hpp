#pragma once
// Writing a file so that a failure leaves the old one as it was.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/output/output_buffer.hpp>
#include <aerometry/numeric/error.hpp>

#include <filesystem>
#include <fstream>
#include <ostream>
#include <system_error>

namespace aerometry {

/// Writes a draft, which takes the target's place only on commit. The target keeps its permissions,
/// owner and links, and is refused if it is read-only. A device, a pipe or /dev/stdout is written
/// directly.
class staged_file {
 public:
  explicit staged_file(std::filesystem::path target);

  staged_file(const staged_file&) = delete;
  staged_file(staged_file&&) = delete;
  staged_file& operator=(const staged_file&) = delete;
  staged_file& operator=(staged_file&&) = delete;

  ~staged_file();

  /// Where to write. It is binary, so line ends stay as they are.
  [[nodiscard]] std::ostream& stream() { return stream_; }

  /// For a library that opens the file itself.
  [[nodiscard]] const std::filesystem::path& draft_path() const { return draft_; }

  /// Whether it goes to standard output, where anything else that is printed would spoil it.
  [[nodiscard]] bool is_standard_output() const { return is_standard_output_; }

  /// Whether it is written as a draft, and not directly.
  [[nodiscard]] bool has_draft() const { return draft_ != target_; }

  /// Finishes writing, and throws if any of it failed. The reader of standard output may stop
  /// early.
  void close();

  /// Closes the draft and puts it in the target's place. Without this call, the destructor deletes
  /// it.
  void commit();

 private:
  void check(bool succeeded) const;

  [[nodiscard]] bool open_draft(const std::filesystem::path& folder);

  void prepare_to_replace(std::filesystem::perms permissions);

  void discard_draft();

  std::filesystem::path name_;  ///< as it was given
  std::filesystem::path target_;
  std::filesystem::path draft_;
  bool in_place_ = false;  ///< whether a new file could not be all that the old one is
  bool is_standard_output_ = false;
  detail::output_buffer buffer_;
  std::ostream stream_{&buffer_};
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/staged_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
