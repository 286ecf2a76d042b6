// The functions of aerometry.h: they check their arguments, and turn exceptions into statuses.

#include "handle.hpp"

#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/version.hpp>

#include <new>
#include <span>

namespace {

using c_interface::refusal;

template <class Error>
[[nodiscard]] bool is_a(const std::exception& error) {
  return dynamic_cast<const Error*>(&error) != nullptr;
}

[[nodiscard]] int status_of(const std::exception& error) {
  return is_a<refusal>(error)            ? dynamic_cast<const refusal&>(error).status
         : is_a<am::input_error>(error)  ? AEROMETRY_INPUT_ERROR
         : is_a<am::file_error>(error)   ? AEROMETRY_FILE_ERROR
         : is_a<am::domain_error>(error) ? AEROMETRY_DOMAIN_ERROR
         : is_a<am::solve_error>(error)  ? AEROMETRY_SOLVE_ERROR
                                         : AEROMETRY_FAILURE;
}

/// Runs `action`, and lets nothing out. `notes_error` is false for a call that reads the message.
template <std::invocable Action>
[[nodiscard]] int guarded(aerometry_handle* handle, const Action& action,
                          bool notes_error = true) noexcept {
  if (handle == nullptr) {
    return AEROMETRY_BAD_CALL;
  }
  try {
    try {
      action();
      return AEROMETRY_OK;
    } catch (const std::exception& error) {
      if (notes_error) {
        handle->error = cli::cause_of(error);
      }
      return status_of(error);
    }
  } catch (...) {
    return AEROMETRY_FAILURE;
  }
}

template <class T>
[[nodiscard]] T* checked(T* pointer, const char* name) {
  return pointer != nullptr ? pointer : throw refusal(std::string("'") + name + "' is null");
}

/// A negative count from a language with no unsigned integers arrives as a huge one.
template <class T>
[[nodiscard]] std::span<T> checked(T* pointer, std::size_t count, const char* name) {
  if (count > am::max_record_values) {
    throw refusal(std::string("the size of '") + name + "' is negative, or over 10⁹");
  }
  return {count > 0 ? checked(pointer, name) : pointer, count};
}

template <class T>
void copy_out(std::span<const T> content, T* out, std::size_t capacity, std::size_t* count) {
  *checked(count, "count") = content.size();
  if (checked(out, capacity, "out").size() < content.size()) {
    throw refusal("the buffer needs room for " + std::to_string(content.size()),
                  AEROMETRY_SHORT_BUFFER);
  }
  std::ranges::copy(content, out);
}

[[nodiscard]] am::block_filter& stream_of(aerometry_handle* handle) {
  return handle->stream ? *handle->stream : throw refusal("no stream is under way");
}

}  // namespace

const char* aerometry_version() { return am::version.data(); }

int aerometry_create(aerometry_handle** handle) {
  if (handle == nullptr) {
    return AEROMETRY_BAD_CALL;
  }
  *handle = new (std::nothrow) aerometry_handle();
  return *handle != nullptr ? AEROMETRY_OK : AEROMETRY_FAILURE;
}

void aerometry_destroy(aerometry_handle* handle) { delete handle; }

int aerometry_clear(aerometry_handle* handle) {
  return guarded(handle, [&] { handle->given = {}; });
}

int aerometry_set_settings(aerometry_handle* handle, const char* toml) {
  return guarded(handle, [&] { handle->given.settings = checked(toml, "toml"); });
}

int aerometry_add_file(aerometry_handle* handle, const char* path) {
  return guarded(handle, [&] { handle->given.files.emplace_back(checked(path, "path")); });
}

int aerometry_add_column(aerometry_handle* handle, const char* heading, const double* values,
                         size_t count) {
  return guarded(handle, [&] {
    const auto numbers = checked(values, count, "values");
    handle->given.columns.push_back(
        {checked(heading, "heading"), {numbers.begin(), numbers.end()}});
  });
}

int aerometry_set_option(aerometry_handle* handle, const char* name, const char* value) {
  return guarded(handle, [&] {
    const std::string flag = checked(name, "name");
    const std::string text = checked(value, "value");
    std::erase_if(handle->given.options, [&](const auto& each) { return each.first == flag; });
    handle->given.options.emplace_back(flag, text.empty() ? std::nullopt : std::optional(text));
  });
}

int aerometry_run(aerometry_handle* handle, const char* job) {
  return guarded(handle, [&] { handle->run(checked(job, "job")); });
}

int aerometry_get_numbers(aerometry_handle* handle, int part, const char* name, double* out,
                          size_t capacity, size_t* count) {
  return guarded(handle, [&] {
    copy_out<double>(handle->numbers(part, checked(name, "name")), out, capacity, count);
  });
}

int aerometry_count_texts(aerometry_handle* handle, int part, size_t* count) {
  return guarded(handle, [&] { *checked(count, "count") = handle->texts(part).size(); });
}

int aerometry_get_text(aerometry_handle* handle, int part, size_t index, char* out, size_t capacity,
                       size_t* size) {
  const auto copy = [&] {
    const auto all = handle->texts(part);
    if (index >= all.size()) {
      throw refusal("the index is not below the count of " + std::to_string(all.size()));
    }
    copy_out<char>({all[index].c_str(), all[index].size() + 1}, out, capacity, size);
  };
  return guarded(handle, copy, part != AEROMETRY_ERROR && part != AEROMETRY_ERROR_CODE);
}

int aerometry_line_response(aerometry_handle* handle, const double* frequencies, size_t count,
                            double* amplitude, double* amplitude_u95, double* phase,
                            double* phase_u95) {
  return guarded(handle, [&] {
    const auto response = am::transfer_function(handle->rig().only_line(),
                                                checked(frequencies, count, "frequencies"));
    const auto give = [](const am::measured_array& array, double* values, double* limits) {
      if (values != nullptr) {
        std::ranges::copy(array.values(), values);
      }
      if (limits != nullptr) {
        std::ranges::copy(array.limits().expanded, limits);
      }
    };
    give(response.amplitude, amplitude, amplitude_u95);
    give(response.phase, phase, phase_u95);
    handle->warnings = response.warnings;
  });
}

int aerometry_stream_start(aerometry_handle* handle, double rate, double cutoff, size_t* latency) {
  return guarded(handle, [&] {
    handle->stream.reset();
    const auto rig = handle->rig();
    const am::record_filter filter(am::response_of(rig.only_line()), rate,
                                   {.cutoff = cutoff == 0 ? std::nullopt : std::optional(cutoff)});
    *checked(latency, "latency") = filter.latency();
    handle->warnings = filter.warnings();
    handle->warnings.merge(lab::transducer_left_out(rig));
    handle->stream.emplace(filter).reserve();
    handle->unwritten = 0;
  });
}

int aerometry_stream_push(aerometry_handle* handle, const double* samples, size_t count,
                          double* out, size_t* written) {
  return guarded(handle, [&] {
    *checked(written, "written") = 0;
    *written =
        stream_of(handle).push(checked(samples, count, "samples"), checked(out, count, "out"));
    handle->unwritten += count - *written;
  });
}

int aerometry_stream_finish(aerometry_handle* handle, double* out, size_t capacity,
                            size_t* written) {
  return guarded(handle, [&] {
    auto& stream = stream_of(handle);
    // Tried first, so that a short buffer does not end the stream.
    copy_out<double>(std::vector<double>(handle->unwritten), out, capacity, written);
    copy_out<double>(stream.finish(), out, capacity, written);
    const auto levels = stream.statistics();
    handle->warnings.merge(levels.warnings);
    handle->found = {{.summary = "",
                      .warnings = {},
                      .report = am::report("A stream"),
                      .table = {},
                      .provenance = {},
                      .quantities = {{"mean", levels.mean}, {"rms", levels.rms}}},
                     {},
                     {}};
    handle->stream.reset();
  });
}
