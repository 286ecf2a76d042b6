#pragma once
// A stream buffer that can write to an open descriptor, and tell why a write failed. std::filebuf
// can do neither.

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include <cstdio>

#include <cerrno>
#include <filesystem>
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
  bool open(const std::filesystem::path& path, std::string_view mode) {
#ifdef _WIN32
    return take(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
    return take(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
  }

  /// Shares the descriptor's position, so that what else is written to it stays.
  bool open([[maybe_unused]] int descriptor) {
#if __has_include(<unistd.h>)
    std::fflush(stdout);
    const int copy = ::dup(descriptor);
    if (copy < 0 || take(::fdopen(copy, "wb"))) {
      return check(copy >= 0);
    }
    ::close(copy);
#endif
    return false;
  }

  /// Whether all was written.
  bool close() {
    if (file_) {
      sync();
      check(std::fclose(file_.release()) == 0);
    }
    return error_ == 0;
  }

  [[nodiscard]] std::string cause() const { return std::generic_category().message(error_); }

 protected:
  int_type overflow(int_type c) override {
    if (sync() != 0) {
      return traits_type::eof();
    }
    return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
  }

  int sync() override {
    const auto count = static_cast<std::size_t>(pptr() - pbase());
    setp(bytes_.data(), bytes_.data() + bytes_.size());
    return error_ == 0 &&
                   check(file_ && std::fwrite(bytes_.data(), 1, count, file_.get()) == count &&
                         std::fflush(file_.get()) == 0)
               ? 0
               : -1;
  }

 private:
  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  bool take(std::FILE* file) {
    file_.reset(file);
    error_ = 0;
    return check(file != nullptr);
  }

  bool check(bool succeeded) {
    error_ = succeeded || error_ != 0 ? error_ : errno != 0 ? errno : EIO;
    return succeeded;
  }

  std::unique_ptr<std::FILE, closer> file_;
  std::vector<char> bytes_ = std::vector<char>(std::size_t{1} << 16U);
  int error_ = 0;
};

}  // namespace aerometry::detail
