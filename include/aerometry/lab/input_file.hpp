#pragma once
// What the readers read: a file on disk, or bytes in memory that stand for one.
//
//   load_record("run.mat");
//   load_record(input_file("upload.mat", bytes));

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/job/errors.hpp>

#include <atomic>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <istream>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace aerometry::lab {

class held_files;

/// A column of a table in memory. Its heading is read as a file's is: "dp [Pa]".
struct data_column {
  std::string heading;
  std::vector<double> numbers{};     ///< NaN where one is missing
  std::vector<std::string> words{};  ///< in place of the numbers, for a column of text
};

/// A file to be read. Copies share its bytes, if it holds them.
class input_file {
 public:
  /// The file on disk with this name.
  template <std::convertible_to<std::filesystem::path> Name>
  input_file(const Name& name) : path_(name) {}
  /// These bytes, of which messages speak by this name. Nothing on disk is looked at.
  input_file(std::filesystem::path name, std::string bytes)
      : path_(std::move(name)), bytes_(std::make_shared<const std::string>(std::move(bytes))) {}

  /// Equally long columns, which load_record and its kin read by the rules for a file.
  [[nodiscard]] static input_file of_columns(std::filesystem::path name,
                                             std::vector<data_column> columns);

  /// Its name, as it was given.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The same as text.
  [[nodiscard]] std::string name() const { return path_.string(); }
  /// Null for a file on disk.
  [[nodiscard]] const std::shared_ptr<const std::string>& bytes() const { return bytes_; }

  /// Null unless it was made of columns.
  [[nodiscard]] const std::vector<data_column>* columns() const { return columns_.get(); }

  /// A file that this one names: on disk if this one is, and otherwise among those it was held
  /// with.
  [[nodiscard]] input_file other(const std::filesystem::path& name) const;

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
  friend class held_files;

  std::filesystem::path path_;
  std::shared_ptr<const std::string> bytes_;
  std::shared_ptr<const std::vector<data_column>> columns_;
  std::shared_ptr<const held_files> others_;
};

/// Files in memory, by name. In a job_context they are all that its settings can name.
class held_files {
 public:
  /// Replaces any file of that name.
  void add(const std::string& name, std::string bytes);
  /// The same for a file that is made already.
  void add(const input_file& file);

  /// Lets `open` take from the disk whatever is not held.
  void allow_disk() { allows_disk_ = true; }
  /// As `at`, but see allow_disk. The files that it names are found in the same way.
  [[nodiscard]] input_file open(const std::filesystem::path& name) const;

  /// The file with just this name, folders included, since two folders may hold namesakes. An error
  /// lists the names.
  [[nodiscard]] const input_file& at(const std::filesystem::path& name) const;

  /// The names of those that neither this set nor a copy of it has been asked for.
  [[nodiscard]] std::vector<std::string> unused() const;

 private:
  struct held {
    input_file file;
    std::shared_ptr<std::atomic<bool>> is_used = std::make_shared<std::atomic<bool>>();
  };

  [[nodiscard]] static std::string key_of(const std::filesystem::path& name) {
    return name.lexically_normal().generic_string();
  }

  std::map<std::string, held> files_;
  bool allows_disk_ = false;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/input_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
