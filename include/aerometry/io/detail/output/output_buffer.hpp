#pragma once
// A stream buffer that can write to an open descriptor, and tell why a write failed. std::filebuf
// can do neither.

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <streambuf>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace aerometry::detail {

/// Writes to a C stream, and remembers why the first write failed.
class output_buffer : public std::streambuf {
 public:
  output_buffer() { setp(bytes_.data(), bytes_.data() + bytes_.size()); }

  /// `mode` is that of fopen.
  bool open(const std::filesystem::path& path, std::string_view mode);

  /// Shares the descriptor's position, so that what else is written to it stays.
  bool open(int descriptor);

  /// Whether all was written.
  bool close();

  [[nodiscard]] std::string cause() const { return std::generic_category().message(error_); }

  /// Whether the failure is that nothing reads the pipe any more.
  [[nodiscard]] bool has_lost_reader() const { return error_ == EPIPE; }

 protected:
  int_type overflow(int_type c) override;

  int sync() override;

 private:
  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  bool take(std::FILE* file);

  bool check(bool succeeded);

  std::unique_ptr<std::FILE, closer> file_;
  std::vector<char> bytes_ = std::vector<char>(std::size_t{1} << 16U);
  int error_ = 0;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/output_buffer.inl>
#endif
