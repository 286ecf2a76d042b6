#pragma once
// What the readers read: a file on disk, or bytes in memory that stand for one.
//
//   load_record("run.mat");
//   load_record(input_file("upload.mat", bytes));

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/job/errors.hpp>

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <istream>
#include <map>
#include <memory>
#include <string>

namespace aerometry::lab {

/// A file to be read. Copies share its bytes, if it holds them.
class input_file {
 public:
  /// The file on disk with this name.
  template <std::convertible_to<std::filesystem::path> Name>
  input_file(const Name& name) : path_(name) {}
  /// These bytes, of which messages speak by this name. Nothing on disk is looked at.
  input_file(std::filesystem::path name, std::string bytes)
      : path_(std::move(name)), bytes_(std::make_shared<const std::string>(std::move(bytes))) {}

  /// Its name, as it was given.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The same as text.
  [[nodiscard]] std::string name() const { return path_.string(); }
  /// Null for a file on disk.
  [[nodiscard]] const std::shared_ptr<const std::string>& bytes() const { return bytes_; }

  /// Whether it can be read more than once, as a pipe cannot.
  [[nodiscard]] bool is_regular() const;
  /// In bytes; 0 if it is not regular.
  [[nodiscard]] std::uintmax_t size() const {
    return bytes_ ? bytes_->size() : is_regular() ? std::filesystem::file_size(path_) : 0;
  }
  /// Its first 2000 bytes. A pipe gives none, as it would lose them.
  [[nodiscard]] std::string head() const;
  /// A binary stream from its start. Throws file_error if it cannot be read.
  [[nodiscard]] std::unique_ptr<std::istream> open() const;

 private:
  std::filesystem::path path_;
  std::shared_ptr<const std::string> bytes_;
};

/// Files in memory, by name. In a job_context they are all that its settings can name.
class held_files {
 public:
  /// Replaces any file of that name.
  void add(const std::string& name, std::string bytes);

  /// The file with just this name, folders included, since two folders may hold namesakes. An error
  /// lists the names.
  [[nodiscard]] const input_file& at(const std::filesystem::path& name) const;

 private:
  [[nodiscard]] static std::string key_of(const std::filesystem::path& name) {
    return name.lexically_normal().generic_string();
  }

  std::map<std::string, input_file> files_;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/input_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
