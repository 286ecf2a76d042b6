#pragma once
// The bodies of io/read_text.hpp.

#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry {

AEROMETRY_INLINE record read_text(std::istream& in, const std::string& source,
                                  const read_options& options) {
  return detail::text_record_reader(in, source, options).read(0);
}

}  // namespace aerometry
