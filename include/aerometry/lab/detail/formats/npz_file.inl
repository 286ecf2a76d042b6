#pragma once
// The bodies of lab/npz_file.hpp.

#include <aerometry/io/detail/record/npy_header.hpp>
#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/lab/detail/formats/zip_archive.hpp>
#include <aerometry/lab/npz_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <istream>

namespace aerometry::lab {

AEROMETRY_INLINE record read_npz(const input_file& file, const read_options& options) {
  detail::zip_archive archive(file);
  detail::array_chooser chooser(file.name(), options);
  for (const auto& part : archive.names()) {
    if (!part.ends_with(".npy")) {
      chooser.leave_out(part, "no array");
      continue;
    }
    auto entry = archive.open(part);
    std::istream in(&entry);
    in.exceptions(std::ios::badbit);  // lets the entry's own errors through
    const detail::npy_header header(in, entry.place());
    const auto name = part.substr(0, part.size() - 4);
    if (header.problem.empty()) {
      chooser.offer(name, header.array, header.values(in, entry.place()));
    } else {
      chooser.leave_out(name,
                        detail::unusable{header.is_text ? "text" : "unusable, as " + header.problem,
                                         !header.is_text});
    }
    while (!entry.next().empty()) {  // the checksum comes last
    }
  }
  return chooser.finish();
}

}  // namespace aerometry::lab
