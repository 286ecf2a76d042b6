#pragma once
// What reading and writing MAT files need of matio.

#include <aerometry/io/detail/open_input.hpp>
#include <aerometry/lab/detail/errors.hpp>

#if __has_include(<matio.h>)
#include <matio.h>
#else
#error "aerometry::lab needs matio (libmatio-dev)."
#endif

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <string>

namespace aerometry::lab::detail {

struct matio_deleter {
  void operator()(mat_t* file) const { Mat_Close(file); }
  void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};
using mat_handle = std::unique_ptr<mat_t, matio_deleter>;
using variable_handle = std::unique_ptr<matvar_t, matio_deleter>;

/// One use of matio, which reports a damaged file only to a log that the whole process shares, and
/// is not safe across threads. This takes the log over, and makes other uses wait.
class matio_session {
 public:
  matio_session() : lock_(mutex()) {
    log().clear();
    // The message is `char*` before matio 1.5.27, and `const char*` from then on.
    Mat_LogInitFunc("aerometry", [](int /*level*/, auto* message) { log() = message; });
  }

  /// matio's last message; empty if it has had nothing to say.
  [[nodiscard]] const std::string& complaint() const { return complaint_; }

 private:
  static std::mutex& mutex() {
    static std::mutex only;
    return only;
  }
  static std::string& log() {
    thread_local std::string last;
    return last;
  }

  std::scoped_lock<std::mutex> lock_;
  const std::string& complaint_ = log();
};

/// Checks that the elements of a version 5 file add up to its size, since matio takes a file that
/// is cut short without complaint.
[[nodiscard]] inline bool is_whole_mat_file(const std::filesystem::path& path) {
  auto in = open_input(path);
  // The header ends with the version, 0x0100 for version 5, and "IM" if little-endian. Each element
  // then starts with 4 bytes of type and 4 of length.
  std::array<char, 128> header{};
  in.read(header.data(), header.size());
  const bool little = header[126] == 'I';
  if (!in || header[little ? 125 : 124] != 1) {
    return true;  // another version, which matio checks itself
  }
  const auto size = std::filesystem::file_size(path);
  std::uintmax_t at = header.size();
  for (std::array<char, 8> tag{};
       at < size && in.seekg(static_cast<std::streamoff>(at)).read(tag.data(), tag.size());) {
    std::uintmax_t length = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      length = length << 8U | static_cast<unsigned char>(tag[little ? 7 - k : 4 + k]);
    }
    at += tag.size() + length;
  }
  return at == size;
}

template <class Element>
[[nodiscard]] double element_as(const void* data, std::size_t i) {
  return static_cast<double>(static_cast<const Element*>(data)[i]);
}

using element_reader = double (*)(const void*, std::size_t);

/// Null unless the variable is a real vector or matrix.
[[nodiscard]] inline element_reader reader_for(const matvar_t& variable) {
  switch (variable.rank == 2 && variable.isComplex == 0 ? variable.class_type : MAT_C_EMPTY) {
    case MAT_C_DOUBLE:
      return element_as<double>;
    case MAT_C_SINGLE:
      return element_as<float>;
    case MAT_C_INT8:
      return element_as<std::int8_t>;
    case MAT_C_UINT8:
      return element_as<std::uint8_t>;
    case MAT_C_INT16:
      return element_as<std::int16_t>;
    case MAT_C_UINT16:
      return element_as<std::uint16_t>;
    case MAT_C_INT32:
      return element_as<std::int32_t>;
    case MAT_C_UINT32:
      return element_as<std::uint32_t>;
    case MAT_C_INT64:
      return element_as<std::int64_t>;
    case MAT_C_UINT64:
      return element_as<std::uint64_t>;
    default:
      return nullptr;
  }
}

}  // namespace aerometry::lab::detail
