#pragma once
// The bodies of lab/rig.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE std::size_t rig::line_for(const std::string& channel) const {
  const auto found = std::ranges::find_if(lines, [&](const rig_line& each) {
    return channel.empty()
               ? lines.size() == 1
               : each.channels.empty() || std::ranges::any_of(each.channels, [&](const auto& name) {
                   return detail::folded(name) == detail::folded(channel);
                 });
  });
  if (found == lines.end() || !found->theory) {
    detail::fail<file_error>(
        detail::file_place(source),
        channel.empty()
            ? detail::message(": this job needs a rig of one line, given by its tubes",
                              lines.size() > 1
                                  ? detail::message("; choose one with ",
                                                    detail::option_named("tube_options::channel"))
                                  : detail::message())
            : detail::message(": it gives no tubes for the channel '", channel, "'"));
  }
  return static_cast<std::size_t>(found - lines.begin());
}

AEROMETRY_INLINE const measured_line& rig::only_line() const& {
  return lines[line_for("")]
      .theory.value();  // NOLINT(bugprone-unchecked-optional-access): line_for checks
}

}  // namespace aerometry::lab
