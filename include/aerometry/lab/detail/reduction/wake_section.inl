#pragma once

#include <aerometry/lab/detail/reduction/pressure_columns.hpp>
#include <aerometry/lab/detail/reduction/wake_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/surface.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline wake_section read_rake(const setting& given, test_setup& setup) {
  const auto& log = setup.first_log(given);
  const auto total_names = column_names(given["columns"], log);
  const bool has_statics = given.has("static_columns") || given.has("static_y");
  const auto static_names =
      has_statics ? column_names(given["static_columns"], log) : std::vector<std::string>();
  auto all = total_names;
  all.insert(all.end(), static_names.begin(), static_names.end());
  const auto left_out = left_out_of(given, log, all);
  const auto tubes = [&](const std::vector<std::string>& names, const char* key) {
    return read_pressure_columns(given, names, {&given[key]}, si("m"), left_out, "rake tubes",
                                 setup);
  };
  const auto total = tubes(total_names, "y");
  const auto statics =
      std::ranges::any_of(static_names, [&](const auto& name) { return !left_out.contains(name); })
          ? tubes(static_names, "static_y")
          : pressure_columns{{}, {{}}};
  if (statics.names.empty()) {
    setup.out.warn(
        warning("static_pressure_assumed",
                "The rake has no static tubes, so the static pressure there is taken as the free "
                "stream's. Close behind a model, that can put the drag off by several per cent."));
  }
  wake_section section{{total.places[0], statics.places[0], total.names},
                       total.readings,
                       statics.readings,
                       dynamic_pressure_of(given, setup),
                       setup.model.add_unnamed(2)};
  given.guard([&] { section.rake.validate(); });
  return section;
}

/// The outer tubes stand above the static pressure by q, and by 2 % more at Mach 0.3.
inline void check_outer_tubes(double excess, double dynamic_pressure, diagnostic_list& warnings) {
  if (std::abs(excess / dynamic_pressure - 1) > 0.03) {
    warnings.add(
        warning("outer_tubes_disagree", "The rake's outer tubes read ",
                format_number(excess / dynamic_pressure, 3),
                " of the dynamic pressure; it may lie wholly in the wake, or an input be wrong."));
  }
}

AEROMETRY_INLINE wake_section read_wake_section(const setting& given,
                                                const std::optional<surface_section>& surface,
                                                test_setup& setup) {
  given.allow(column_keys({"columns", "y", "static_columns", "static_y", "chord", "static_pressure",
                           "dynamic_pressure", "coefficients", "leave_out"}));
  auto section = read_rake(given, setup);
  auto& model = setup.model;
  const slot chord = setup.operand(given["chord"], "m");
  const slot reference = setup.operand_or(given, "static_pressure", "Pa", 0);
  const bool checks = given.has("static_pressure") || given.flag("coefficients");
  const slot scatter = model.add_unnamed(1)[0];
  const slot cd = model.add_result("cd_wake", "", given);
  auto reads = section.total;
  reads.insert(reads.end(), {section.dynamic_pressure, chord, reference});
  model.add_step(given, reads, {cd}, [=]<class T>(frame<T>& at) {
    const rake_readings<T> read{.total = at[section.total],
                                .statics = at[section.statics],
                                .dynamic_pressure = at[section.dynamic_pressure],
                                .chord = at[chord]};
    if constexpr (frame<T>::estimates) {
      if (!at.is_row) {
        const auto total = values_of(read.total);
        const auto wake = find_wake(section.rake.total_tubes, total);
        at.set(section.edges, {wake.first, wake.last});
        at[scatter] = rake_error(section.rake, read, wake);
        at.warnings.merge(check_wake(section.rake, total, wake, read.chord.value()));
        if (checks) {
          check_outer_tubes(free_stream_total(total, wake) - at[reference].value(),
                            read.dynamic_pressure.value(), at.warnings);
        }
      }
    }
    at[cd] = wake_drag(section.rake, read, section.extent(at)) + at[scatter];
  });
  if (surface) {
    const slot cn = *model.find("cn");
    const slot alpha = surface->angle_of_attack;
    const slot cl = model.add_result("cl_wake", "", given);
    model.add_step(given, {cn, cd, alpha}, {cl},
                   [=](auto& at) { at[cl] = lift_with_wake(at[cn], at[cd], at[alpha]); });
  }
  return section;
}

}  // namespace aerometry::lab::detail
