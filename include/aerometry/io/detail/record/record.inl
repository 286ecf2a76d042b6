#pragma once
// The bodies of io/record.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE double record::required_rate() const {
  if (!rate) {
    detail::fail<file_error>(
        diagnostic{.code = "no_rate",
                   .place = {source},
                   .words = irregularity.empty()
                                ? source + ": it has no time column and no sample rate"
                                : irregularity},
        "; give the rate with ", detail::option_named("read_options::rate"));
  }
  return *rate;
}

AEROMETRY_INLINE std::optional<std::size_t> record::find(std::string_view name) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  const auto wanted = detail::folded(name);
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (channels[i].name == name || channels[i].heading == name) {
      exact.push_back(i);
    }
  }
  for (std::size_t i = 0; i < channels.size() && exact.empty(); ++i) {
    const auto& each = channels[i];
    if (detail::folded(each.name) == wanted || detail::folded(each.heading) == wanted) {
      loose.push_back(i);
    }
  }
  const auto& matches = exact.empty() ? loose : exact;
  if (matches.size() > 1) {
    detail::fail<file_error>(detail::file_place(source), ": channels ", matches[0] + 1, " and ",
                             matches[1] + 1, " are both called '", name, "'; choose by number");
  }
  for (std::size_t i = 0; i < channels.size() && matches.empty(); ++i) {
    if (wanted == std::to_string(i + 1)) {
      return i;
    }
  }
  return matches.empty() ? std::nullopt : std::optional(matches[0]);
}

AEROMETRY_INLINE std::size_t record::index_of(std::string_view name) const {
  if (const auto found = find(name)) {
    return *found;
  }
  for (const auto& each : left_out) {
    if (detail::folded(each.name) == detail::folded(name)) {
      detail::fail<file_error>(detail::file_place(source), ": it has no numeric column '", name,
                               "': that is ", each.reason);
    }
  }
  std::string names;
  for (std::size_t i = 0; i < std::min<std::size_t>(channels.size(), 40); ++i) {
    names += (i > 0 ? ", " : "") + channels[i].name;
  }
  detail::fail<file_error>(detail::file_place(source), ": it has no numeric column '", name,
                           "'; there are: ", names);
}

AEROMETRY_INLINE std::vector<double> record::operator[](std::string_view name) const&& {
  const auto view = (*this)[name];
  return {view.begin(), view.end()};
}

AEROMETRY_INLINE array_1d record::in_si(std::string_view name, dimension expected,
                                        std::string_view unit_text) const {
  const auto& own = channels[index_of(name)].unit;
  try {
    detail::require(!own.empty() || !unit_text.empty() || expected == dimension::none,
                    "its unit is in neither the header nor the settings");
    const auto chosen = unit_text.empty() ? std::string_view(own) : unit_text;
    const unit found = chosen.empty() ? unit{} : parse_unit(chosen, expected);
    const auto in_file = find_unit(own).value_or(found);
    detail::require(in_file.measures == expected && in_file.scale == found.scale &&
                        in_file.offset == found.offset,
                    "the header gives its unit as '", own, "', not '", unit_text, "'");
    const auto values = (*this)[name];
    return tabulate(values.size(), [&](std::size_t i) { return found.to_si(values[i]); });
  } catch (const input_error& error) {
    detail::fail<file_error>(detail::file_place(source), ", column '", name, "': ", error);
  }
}

}  // namespace aerometry
