#pragma once

#include <aerometry/lab/detail/reduction/function_tables.hpp>
#include <aerometry/lab/detail/reduction/probe_section.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/five_hole.hpp>

#include <set>

namespace aerometry::lab::detail {

/// The centre, then each pair. Those of the calibration are the log's, unless it names its own.
[[nodiscard]] inline std::vector<const setting*> holes_in(const setting& given,
                                                          const setting& otherwise) {
  const auto entry = [&](const char* key) -> const setting& {
    return (given.has(key) ? given : otherwise)[key];
  };
  std::vector holes{&entry("centre")};
  for (const char* key : {"alpha_holes", "beta_holes"}) {
    if (entry(key).items().size() != 2) {
      entry(key).fail("expected the columns of two opposite holes");
    }
    std::ranges::for_each(entry(key).items(), [&](const setting& each) { holes.push_back(&each); });
  }
  return holes;
}

template <class T>
[[nodiscard]] hole_pressures<T> as_holes(const std::vector<T>& p) {
  return {p[0], {p[1], p[2]}, {p[3], p[4]}};
}

[[nodiscard]] inline std::vector<probe_point> read_probe_points(const setting& section,
                                                                test_setup& setup) {
  const auto& given = section["calibration"];
  const bool by_cone = given.has("cone") || given.has("roll");
  given.allow({"file", "rows", "centre", "alpha_holes", "beta_holes", by_cone ? "cone" : "alpha",
               by_cone ? "roll" : "beta", "total_pressure", "static_pressure", "order"});
  const auto column = [&](const setting& name, const char* unit) {
    return calibration_column(name, given, setup, si(unit)).values;
  };
  std::vector<measured_list> holes;
  std::ranges::transform(holes_in(given, section), std::back_inserter(holes),
                         [&](const auto* each) { return column(*each, "Pa"); });
  const auto first = column(given[by_cone ? "cone" : "alpha"], "rad");
  const auto second = column(given[by_cone ? "roll" : "beta"], "rad");
  const auto total = column(given["total_pressure"], "Pa");
  const auto statics = given.has("static_pressure") ? column(given["static_pressure"], "Pa")
                                                    : measured_list(total.size());

  std::vector<probe_point> points;
  for (std::size_t i = 0; i < total.size(); ++i) {
    const auto [alpha, beta] =
        by_cone ? probe_angles(first[i], second[i]) : std::array{first[i], second[i]};
    points.push_back(
        {as_holes(measured_list{holes[0][i], holes[1][i], holes[2][i], holes[3][i], holes[4][i]}),
         {alpha, beta, total[i], statics[i]}});
    given.guard([&] {
      with_place(
          [&] { return message("point ", i + 1, " of ", given["file"].word()); },
          [&] {
            // A hole reads within a few dynamic pressures of the stream's own.
            require(abs(points[i].holes.centre - total[i]) < 3 * (total[i] - statics[i]) &&
                        points[i].holes.excess() < 3 * (total[i] - statics[i]) &&
                        30 * points[i].holes.excess() > total[i] - statics[i],
                    "the holes, 'total_pressure' and 'static_pressure', which is 0 by default, "
                    "must be read against one reference, and the flow be within the probe's range");
          });
    });
  }
  return points;
}

inline void tell_of_probe(const five_hole_probe& probe, const std::vector<probe_point>& points,
                          job_writer& out) {
  const auto& surfaces = probe.surfaces();
  const auto scatter = [&](std::size_t k, double scale) {
    return format_number(scale * surfaces.deviation(k), 2);
  };
  constexpr double degrees = 180 / pi;
  out.say(text("The probe's ", points.size(), " points are fitted at order ", probe.order(),
               ". They scatter by ", scatter(0, degrees), "° in alpha, ", scatter(1, degrees),
               "° in beta, ", scatter(2, 1), " in Ct and ", scatter(3, 1), " in Cs."),
          report_part::details);
  for (std::size_t k = 0; k < 4 && out.wants_plots(); ++k) {
    const double scale = k < 2 ? degrees : 1;
    std::array<std::vector<double>, 3> columns;
    for (const auto& [holes, flow] : points) {
      const auto x = values_of(holes.predictors());
      columns[0].push_back(k < 2 ? x[k] : std::hypot(x[0], x[1]));
      columns[1].push_back(scale * holes.outputs_for(flow).at(k).value());
      columns[2].push_back(scale * surfaces.nominal(x, k));
    }
    const std::string name = std::array{"alpha", "beta", "Ct", "Cs"}.at(k);
    add_fit_plots("probe's " + name, {std::array{"a", "b", "√(a² + b²)", "√(a² + b²)"}.at(k)},
                  {with_unit(name, k < 2 ? "deg" : "")}, columns[0], columns[1], columns[2],
                  out.page(report_part::details), stroke::points);
  }
}

AEROMETRY_INLINE void read_probe_section(const setting& given, test_setup& setup) {
  given.allow(column_keys({"centre", "alpha_holes", "beta_holes", "calibration", "speed"}));
  std::vector<std::string> names;
  std::ranges::transform(holes_in(given, given), std::back_inserter(names), &setting::word);
  if (std::set(names.begin(), names.end()).size() != names.size()) {
    given.fail("each hole needs a column of its own");
  }
  const auto holes = setup.add_columns(given, names, si("Pa"), "probe's holes");

  const auto points = read_probe_points(given, setup);
  const auto* order = given["calibration"].find("order");
  const auto probe = given["calibration"].guard([&] {
    return five_hole_probe(points,
                           order != nullptr ? std::optional(count_in(*order, 1)) : std::nullopt);
  });
  tell_of_probe(probe, points, setup.out);

  auto& model = setup.model;
  const auto predictors = model.add_unnamed(2, slot_role::working);
  model.add_step(given, holes, predictors, [=](auto& at) {
    const auto [a, b] = as_holes(at[holes]).predictors();
    at.set(predictors, {a, b});
  });
  const auto surfaces = std::make_shared<const calibration>(probe.surfaces());
  auto reads = holes;
  for (std::size_t k = 0; k < 4; ++k) {
    reads.push_back(model.add_call(given, function_of(surfaces, k), predictors));
  }
  const slot_list flow{
      model.add_result("alpha", "rad", given), model.add_result("beta", "rad", given),
      model.add_result("p_total", "Pa", given), model.add_result("p_static", "Pa", given),
      model.add_result("p_dynamic", "Pa", given)};
  model.add_step(given, reads, flow, [=](auto& at) {
    const auto x = at[reads];
    const auto found = as_holes(x).flow_for({x[5], x[6], x[7], x[8]});
    at.set(flow, {found.alpha, found.beta, found.total_pressure, found.static_pressure,
                  found.total_pressure - found.static_pressure});
  });
  if (given.has("speed")) {
    const slot speed = setup.operand(given["speed"], "m/s");
    const slot_list velocity{model.add_result("u", "m/s", given),
                             model.add_result("v", "m/s", given),
                             model.add_result("w", "m/s", given)};
    model.add_step(given, {speed, flow[0], flow[1]}, velocity, [=](auto& at) {
      const auto [u, v, w] = velocity_components(at[speed], at[flow[0]], at[flow[1]]);
      at.set(velocity, {u, v, w});
    });
  }
}

}  // namespace aerometry::lab::detail
