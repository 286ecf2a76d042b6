#pragma once

#include <aerometry/lab/detail/reduction/flow_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/flow.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void read_flow_section(const setting& given, test_setup& setup) {
  given.allow(
      {"total_pressure", "pitot_pressure", "static_pressure", "total_temperature", "length"});
  const auto* total = given.one_of({"total_pressure", "pitot_pressure"});
  const auto probe =
      given.has("pitot_pressure") ? total_probe::pitot_tube : total_probe::settling_chamber;
  const slot total_pressure =
      setup.operand(total != nullptr ? *total : given["total_pressure"], absolute_pressure);
  const slot static_pressure = setup.operand(given["static_pressure"], absolute_pressure);
  const slot total_temperature = setup.operand(given["total_temperature"], "K");
  const slot length = setup.operand_or(given, "length", "m", 1);
  const slot_list reads{total_pressure, static_pressure, total_temperature, length};
  auto& model = setup.model;
  const slot_list writes{model.add_result("mach", "", given),
                         model.add_result("dynamic_pressure", "Pa", given),
                         model.add_result("speed", "m/s", given),
                         model.add_result("static_temperature", "K", given),
                         model.add_result("density", "kg/m3", given),
                         model.add_result("reynolds", given.has("length") ? "" : "1/m", given)};
  model.add_step(given, reads, writes, [=]<class T>(frame<T>& at) {
    const auto stream = free_stream_of<T>({.total_pressure = at[total_pressure],
                                           .static_pressure = at[static_pressure],
                                           .total_temperature = at[total_temperature],
                                           .length = at[length],
                                           .probe = probe});
    at.set(writes, {stream.mach, stream.dynamic_pressure, stream.speed, stream.temperature,
                    stream.density, stream.reynolds});
  });
}

}  // namespace aerometry::lab::detail
