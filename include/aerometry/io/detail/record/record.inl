#pragma once
// The bodies of io/record.hpp.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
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
      detail::fail<file_error>(detail::coded("no_such_column"), detail::file_place(source),
                               ": it has no numeric column '", detail::naming(name), "': that is ",
                               each.reason);
    }
  }
  std::string names;
  for (std::size_t i = 0; i < std::min<std::size_t>(channels.size(), 40); ++i) {
    names += (i > 0 ? ", " : "") + channels[i].name;
  }
  detail::fail<file_error>(detail::coded("no_such_column"), detail::file_place(source),
                           ": it has no numeric column '", detail::naming(name),
                           "'; there are: ", names);
}

AEROMETRY_INLINE std::vector<double> record::operator[](std::string_view name) const&& {
  const auto view = (*this)[name];
  return {view.begin(), view.end()};
}

AEROMETRY_INLINE const text_column* record::find_text(std::string_view name) const {
  const auto found = std::ranges::find(texts, detail::folded(name),
                                       [](const auto& each) { return detail::folded(each.name); });
  return found != texts.end() ? &*found : nullptr;
}

AEROMETRY_INLINE array_1d record::in_si(std::string_view name, dimension expected,
                                        std::string_view unit_text) const {
  const auto& column = channels[index_of(name)];
  try {
    const auto chosen = unit_text.empty() ? std::string_view(column.unit) : unit_text;
    const bool is_plain =
        expected == dimension::none &&
        (chosen.empty() || (unit_text.empty() && detail::may_be_subscript(column)));
    detail::require(!chosen.empty() || (is_plain && column.source != unit_source::unknown),
                    detail::why_no_unit(column));
    const unit found = is_plain ? unit{} : parse_unit(chosen, expected);
    const auto values = (*this)[name];
    return tabulate(values.size(), [&](std::size_t i) { return found.to_si(values[i]); });
  } catch (const input_error& error) {
    detail::fail<file_error>(detail::file_place(source), ", column '", name, "': ", error);
  }
}

AEROMETRY_INLINE std::string assumptions_about(const record& data) {
  using namespace detail;
  constexpr std::size_t most_listed = 8;
  std::vector<std::string> left_out;
  std::vector<std::string> from_names;
  std::vector<std::string> unknown;
  left_out.reserve(data.left_out.size());
  for (const auto& [name, reason] : data.left_out) {
    left_out.push_back(text(name, " (", reason, ")"));
  }
  for (const auto& each : data.channels) {
    if (each.source != unit_source::stated) {
      (each.source == unit_source::name ? from_names : unknown)
          .push_back(each.unit.empty() ? each.name : text(each.name, " in ", each.unit));
    }
  }
  const auto part = [](const char* title, const std::vector<std::string>& items) {
    return items.empty() ? "" : text("; ", title, ": ", listed(items, most_listed));
  };
  const auto base = data.time_base.empty() ? "" : text(" by '", data.time_base, "'");
  return text("Read ", data.source.substr(data.source.find_last_of("/\\") + 1), ": ", data.length(),
              data.length() == 1 ? " row" : " rows",
              data.rate      ? text(" at ", format_number(*data.rate, 8), " Hz", base)
              : base.empty() ? ", with no time base"
                             : " at uneven times" + base,
              part("left out", left_out), part("units taken from names, unless stated", from_names),
              part("no known unit in", unknown), ".");
}

namespace detail {

AEROMETRY_INLINE diagnostic_list overruled_unit(const channel& column, std::string_view stated) {
  const auto chosen = stated.empty() || column.unit.empty() ? meaning_list() : meanings_of(stated);
  const auto own = meanings_of(column.unit);
  // A zero may differ: "psig + 1 atm" completes psig, and delta_degC tells what °C means.
  const auto agrees = [&](const unit_meaning& a) {
    return std::ranges::any_of(chosen, [&](const unit_meaning& b) {
      return a.measures.matches(b.measures) &&
             std::abs(a.conversion.scale / b.conversion.scale - 1) < 1e-12 &&
             (a.conversion.offset == b.conversion.offset || a.zero == unit_zero::gauge ||
              contains(b.spelling, "delta"));
    });
  };
  if (chosen.empty() || own.empty() || may_be_subscript(column) ||
      std::ranges::any_of(own, agrees)) {
    return {};
  }
  return warning("unit_overruled", "The header gives the unit of '", naming(column.name), "' as ",
                 column.unit, ", but the stated ", stated, " is used.");
}

AEROMETRY_INLINE void require_whole(const record& data, std::size_t channel) {
  const auto& column = data.channels[channel];
  const auto values = row_of(data.samples, channel);
  const auto gap = std::ranges::find_if(values, [](double x) { return std::isnan(x); });
  if (gap != values.end()) {
    fail<file_error>(!column.gap.empty()
                         ? column.gap.diagnostics()[0]
                         : message(file_place(data.source), coded("missing_cell"), ": column '",
                                   naming(column.name), "' has no number in row ",
                                   gap - values.begin() + 1));
  }
}

AEROMETRY_INLINE std::string why_no_unit(const channel& column) {
  return column.source == unit_source::unknown
             ? text("its brackets hold '", column.unknown_unit,
                    "', which is no known unit; state its unit, or \"1\" for none")
             : "its unit is in neither the header nor the settings";
}

}  // namespace detail

}  // namespace aerometry
