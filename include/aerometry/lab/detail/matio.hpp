#pragma once
// Reads MAT files of version 4, and of 7.3, which is HDF5, through matio.

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/array_chooser.hpp>
#include <aerometry/lab/detail/mat5_format.hpp>

#if __has_include(<matio.h>)
#include <matio.h>
#else
#error "aerometry::lab needs matio (libmatio-dev)."
#endif

#include <mutex>

#include <array>
#include <cstring>
#include <functional>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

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

/// Offers one variable, with all that it holds. Its numbers are loaded when the first is needed.
class matio_variable {
 public:
  matio_variable(std::function<void()> load, array_chooser& chooser)
      : load_(std::move(load)), chooser_(chooser) {}
  void offer(matvar_t* part, const std::string& name,
             int depth) {  // NOLINT(misc-no-recursion): to max_array_nesting
    if (part == nullptr || part->dims == nullptr) {
      chooser_.leave_out(name, why_unusable(mat_class::opaque, false, 0));
      return;
    }
    std::vector<std::size_t> shape(part->dims, part->dims + part->rank);
    const auto count =
        std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
    if (shape.size() > 2) {
      std::erase(shape, 1);
    }
    const auto kind = static_cast<mat_class>(part->class_type);
    if (kind == mat_class::cell || kind == mat_class::structure) {
      const bool is_cell = kind == mat_class::cell;
      const bool entered = chooser_.enter(name, part->data == nullptr ? 0 : count, depth);
      for (std::size_t i = 0; entered && i < count; ++i) {
        const auto element = element_name(name, is_cell, i, count);
        if (is_cell) {
          offer(Mat_VarGetCell(part, static_cast<int>(i)), element, depth + 1);
        }
        for (std::size_t k = 0; !is_cell && k < Mat_VarGetNumberOfFields(part); ++k) {
          offer(Mat_VarGetStructFieldByIndex(part, k, i),
                text(element, '.', as_utf8(Mat_VarGetStructFieldnames(part)[k])), depth + 1);
        }
      }
    } else if (const auto* reason = why_unusable(kind, part->isComplex != 0, shape.size())) {
      chooser_.leave_out(name, reason);
    } else {
      shape.resize(2, 1);
      offer_numbers(*part, name, {shape[0], shape[1], element_of_class(kind)});
    }
  }

 private:
  [[nodiscard]] static element_type element_of_class(mat_class kind) {
    constexpr std::array types{MAT_T_DOUBLE, MAT_T_SINGLE, MAT_T_INT8,   MAT_T_UINT8, MAT_T_INT16,
                               MAT_T_UINT16, MAT_T_INT32,  MAT_T_UINT32, MAT_T_INT64, MAT_T_UINT64};
    return mat_element(types.at(static_cast<std::size_t>(kind) - MAT_C_DOUBLE));
  }

  void offer_numbers(const matvar_t& part, const std::string& name, const stored_array& array) {
    std::size_t done = 0;
    chooser_.offer(name, array, [&](std::span<char> bytes) {
      if (const auto load = std::exchange(load_, nullptr)) {
        load();
      }
      if (part.data == nullptr || done + bytes.size() > part.nbytes) {
        fail<file_error>(chooser_.source(), ": it is damaged: '", name,
                         "' does not hold the numbers that it claims");
      }
      std::memcpy(bytes.data(), static_cast<const char*>(part.data) + done, bytes.size());
      done += bytes.size();
    });
  }

  std::function<void()> load_;
  array_chooser& chooser_;
};

inline void read_with_matio(const std::string& path, array_chooser& chooser) {
  const matio_session matio;
  const mat_handle file(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
  if (!file) {
    fail<file_error>(path, ": it is not a MAT file, or is cut short");
  }
  while (const variable_handle variable{Mat_VarReadNextInfo(file.get())}) {
    const auto load = [&] {
      if (Mat_VarReadDataAll(file.get(), variable.get()) != 0) {
        fail<file_error>(path, ": it is damaged: ", matio.complaint());
      }
    };
    matio_variable(load, chooser)
        .offer(variable.get(), as_utf8(variable->name != nullptr ? variable->name : ""), 0);
  }
  if (!matio.complaint().empty()) {
    fail<file_error>(path, ": it is damaged: ", matio.complaint());
  }
}

}  // namespace aerometry::lab::detail
