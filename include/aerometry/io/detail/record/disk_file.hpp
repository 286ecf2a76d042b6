#pragma once
// A file of samples that are too many for the memory, read and written at any place from any
// thread.

#include <aerometry/numeric/error.hpp>

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <mutex>
#include <span>
#include <string>

namespace aerometry::detail {

class disk_file {
 public:
  /// A nameless one, in the folder for temporary files. It is gone once it is closed.
  disk_file();
  /// `mode` is that of fopen.
  disk_file(const std::filesystem::path& path, const char* mode);

  void read(std::uint64_t place, std::span<std::byte> bytes) const;
  void write(std::uint64_t place, std::span<const std::byte> bytes) const;

  /// Takes so many bytes at the end, and returns their place.
  [[nodiscard]] std::uint64_t extend(std::size_t size) { return (end_ += size) - size; }

 private:
  void open(const std::filesystem::path& path, const char* mode);
  void check(bool succeeded) const;

  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::string name_;
  std::unique_ptr<std::FILE, closer> file_;
  mutable std::mutex turn_;
  std::uint64_t end_ = 0;
};

/// Throws at once if a record of so many values would not fit in the memory.
void require_room(const std::string& source, std::size_t values);

/// The error for one that does not.
[[noreturn]] void fail_for_room(const std::string& source, const std::string& size);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/disk_file.inl>
#endif
