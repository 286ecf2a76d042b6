#pragma once

#include <aerometry/io/detail/output/output_buffer.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE bool output_buffer::open(const std::filesystem::path& path,
                                          std::string_view mode) {
#ifdef _WIN32
  return take(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
  return take(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
}

AEROMETRY_INLINE bool output_buffer::open([[maybe_unused]] int descriptor) {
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

AEROMETRY_INLINE bool output_buffer::close() {
  if (file_) {
    sync();
    check(std::fclose(file_.release()) == 0);
  }
  return error_ == 0;
}

AEROMETRY_INLINE std::streambuf::int_type output_buffer::overflow(int_type c) {
  if (sync() != 0) {
    return traits_type::eof();
  }
  return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
}

AEROMETRY_INLINE int output_buffer::sync() {
  const auto count = static_cast<std::size_t>(pptr() - pbase());
  setp(bytes_.data(), bytes_.data() + bytes_.size());
  return error_ == 0 && check(file_ && std::fwrite(bytes_.data(), 1, count, file_.get()) == count &&
                              std::fflush(file_.get()) == 0)
             ? 0
             : -1;
}

AEROMETRY_INLINE bool output_buffer::take(std::FILE* file) {
  file_.reset(file);
  error_ = 0;
  return check(file != nullptr);
}

AEROMETRY_INLINE bool output_buffer::check(bool succeeded) {
  error_ = succeeded || error_ != 0 ? error_ : errno != 0 ? errno : EIO;
  return succeeded;
}

}  // namespace aerometry::detail
