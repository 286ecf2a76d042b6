#pragma once

#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void take_record(const record& data, job_writer& out) {
  require_samples(data);
  out.warn(data.warnings);
  out.say(assumptions_about(data));
}

AEROMETRY_INLINE std::size_t chosen_channel(const record& data, const std::string& name,
                                            const char* option) {
  if (name.empty() && data.channels.size() > 1) {
    fail<file_error>(file_place(data.source), ": it has ", data.channels.size(),
                     " channels; choose one with ", option_named(option));
  }
  return name.empty() ? 0 : data.index_of(name);
}

}  // namespace aerometry::lab::detail
