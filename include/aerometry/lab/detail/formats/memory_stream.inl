#pragma once

#include <aerometry/lab/detail/formats/memory_stream.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE memory_stream::buffer::buffer(std::shared_ptr<const std::string> bytes)
    : bytes_(std::move(bytes)) {
  char* const start = const_cast<char*>(bytes_->data());  // which is never written to
  setg(start, start, start + bytes_->size());
}

AEROMETRY_INLINE std::streambuf::pos_type memory_stream::buffer::seekoff(off_type offset,
                                                                         std::ios::seekdir from,
                                                                         std::ios::openmode) {
  const off_type size = egptr() - eback();
  const off_type origin = from == std::ios::beg   ? 0
                          : from == std::ios::end ? size
                                                  : gptr() - eback();
  if (offset < -origin || offset > size - origin) {
    return {off_type(-1)};
  }
  setg(eback(), eback() + origin + offset, egptr());
  return {origin + offset};
}

}  // namespace aerometry::lab::detail
