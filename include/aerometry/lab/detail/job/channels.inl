#pragma once

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/signal/screen.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void take_record(const record& data, job_writer& out, bool may_be_streamed) {
  require_samples(data, may_be_streamed);
  out.warn(data.warnings);
  out.say(assumptions_about(data), report_part::inputs);
}

AEROMETRY_INLINE rows_are rows_of(const record& data) {
  constexpr std::size_t longest_table = 200;
  const bool is_spectrum = folded(data.channels[0].name).starts_with("freq");
  return data.rate || (data.length() > longest_table && !is_spectrum) ? rows_are::samples
                                                                      : rows_are::separate;
}

AEROMETRY_INLINE diagnostic_list faults_in(const record& data, std::size_t channel, rows_are rows) {
  const auto samples = data.source_of(channel);
  const auto unit = find_compound_unit(data.channels[channel].unit);
  const double turn = data.channels[channel].unit.empty() ? 360
                      : unit && unit->measures.is_angle() ? 2 * pi / unit->conversion.scale
                                                          : 0;
  record_screen screen;
  samples.for_each_block(
      [&](std::size_t /*first*/, std::span<const double> block) { screen.push(block); });
  auto faults = screen.faults();
  // An angle that crosses its wrap has not jumped, and one that stays there is not clipped. With no
  // unit, it may be in degrees.
  std::erase_if(faults, [&](const auto& each) {
    if (each.kind != fault_kind::spike) {
      return each.kind == fault_kind::clipped &&
             std::abs(2 * std::abs(each.value) - turn) < 1e-6 * turn;
    }
    const double beside =
        samples.at(each.first > 0 ? each.first - 1 : std::min(each.count, samples.size() - 1));
    return std::max(std::abs(each.value), std::abs(beside)) <= turn &&
           std::abs(std::abs(each.value - beside) / turn - 1) < 0.25;
  });
  std::erase_if(faults, [&](const auto& each) {
    return rows == rows_are::separate && each.kind != fault_kind::sentinel;
  });
  const auto& name = data.channels[channel].name;
  diagnostic_list warnings;
  for (const auto& each : describe_faults(name, faults).diagnostics()) {
    warnings.add(warning(
        each.code, about(name), file_place(data.source), ": ", each.words,
        " If so, results from there are wrong; ",
        option_named("screening_options::drop_faulty",
                     contains(name, " ") ? text('"', name, '"') : name, text("{\"", name, "\"}")),
        data.rate ? message(" with ",
                            option_named("read_options::missing", "interpolate",
                                         "missing_cells::interpolate"),
                            " fills such rows in.")
                  : message(" leaves such rows out.")));
  }
  return warnings;
}

AEROMETRY_INLINE std::set<std::string> columns_named_in(const setting& given) {
  std::set<std::string> names;
  if (given.is(setting::kind::text) && given.key() == "column") {
    names.insert(given.word());
  }
  for (const auto kind : {setting::kind::table, setting::kind::list}) {
    for (std::size_t k = 0; given.is(kind) && k < given.items(kind).size(); ++k) {
      names.merge(columns_named_in(given.items(kind)[k]));
    }
  }
  return names;
}

AEROMETRY_INLINE void screen_all(const record& data, std::size_t threads, job_writer& out) {
  std::vector<diagnostic_list> found(data.channels.size());
  parallel_for(found.size(), threads,
               [&](std::size_t k) { found[k] = faults_in(data, k, rows_of(data)); });
  std::ranges::for_each(found, [&](const auto& each) { out.warn(each); });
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
