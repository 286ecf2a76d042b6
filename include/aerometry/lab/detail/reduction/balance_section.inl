#pragma once

#include <aerometry/lab/detail/reduction/balance_section.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <tuple>

namespace aerometry::lab::detail {

AEROMETRY_INLINE balance_reader::balance_reader(const setting& given, test_setup& setup,
                                                test_points& points)
    : given_(given), setup_(setup), frame_(read_axes(given["axes"])) {
  given.allow(error_keys({"shared",
                          "dof",
                          "columns",
                          "loads",
                          "axes",
                          "units",
                          "calibration",
                          "load_errors",
                          "zero",
                          "zero_after",
                          "zero_at",
                          "elapsed",
                          "wind_off",
                          "tare",
                          "weight",
                          "centre_of_gravity",
                          "pitch",
                          "roll",
                          "angle_of_attack",
                          "sideslip",
                          "dynamic_pressure",
                          "area",
                          "chord",
                          "span",
                          "moment_centre"}));
  read_names();
  step_.fit = read_calibration(given["calibration"], names_, setup);
  step_.axes = frame_.axes;
  for (const auto& row : step_.fit.calibration.coefficients) {
    step_.coefficients.push_back(constants(row));
  }
  read_components();
  read_angles();
  read_zeros(points);

  auto reads = step_.readings;
  for (const auto& more :
       {step_.held, step_.weight, slot_list(step_.elapsed ? 1 : 0, step_.elapsed.value_or(0))}) {
    reads.insert(reads.end(), more.begin(), more.end());
  }
  setup.model.add_step(given, reads, step_.loads, step_);
  if (given.has("dynamic_pressure") || given.has("area")) {
    add_balance_coefficients(given, frame_, step_.loads, angles_, setup);
    return;
  }
  for (const char* key : {"moment_centre", "chord", "span"}) {
    if (given.has(key)) {
      setup.out.warn(
          warning("key_unused", about(key), "In [balance], '", key,
                  "' is not used: it serves only the coefficients, which need "
                  "'dynamic_pressure' and 'area'. Moments are about the balance centre."));
    }
  }
}

AEROMETRY_INLINE slot_list balance_reader::constants(const measured_list& values) {
  slot_list places;
  for (const auto& each : values) {
    places.push_back(setup_.add_constant(each));
  }
  return places;
}

AEROMETRY_INLINE void balance_reader::read_names() {
  names_.readings = column_names(given_["columns"], setup_.first_log(given_));
  const std::size_t count = names_.readings.size();
  for (const auto* key : {"loads", "axes", "units"}) {
    if ((given_.has(key) || key[0] == 'l') && one_or_more(given_[key]).size() != count) {
      given_[key].fail(text("expected one for each of the ", count, " columns"));
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto& load = one_or_more(given_["loads"])[i];
    require_name(load, load.word());
    names_.loads.push_back(load.word());
    names_.load_dimensions.push_back(si(unit_of_load(i)));
    names_.load_units.push_back(!given_.has("units") ? 1 : given_["units"].guard([&] {
      return quantity_kind(si(unit_of_load(i)))
          .unit_named(one_or_more(given_["units"])[i].word())
          .scale;
    }));
  }
}

AEROMETRY_INLINE void balance_reader::read_components() {
  step_.readings = setup_.add_columns(given_, names_.readings, {}, "balance readings");
  const auto* errors = given_.find("load_errors");
  if (errors != nullptr) {
    errors->allow({names_.loads.begin(), names_.loads.end()});
  }
  for (std::size_t i = 0; i < names_.loads.size(); ++i) {
    const auto& name = names_.loads[i];
    if (i < step_.fit.scatter.size()) {
      step_.misfits.push_back(standard(step_.fit.scatter[i], step_.fit.dof).repeated());
    }
    step_.loads.push_back(setup_.model.add_result(name, unit_of_load(i), given_["loads"]));
    std::vector<error_source> sources;
    if (errors != nullptr && errors->has(name)) {
      (*errors)[name].allow(error_keys({"shared", "dof"}));
      sources = setup_.read.sources((*errors)[name], si(unit_of_load(i)),
                                    {dimension::none, names_.load_units[i]});
    }
    if (!sources.empty() || !step_.misfits.empty()) {
      setup_.stated_elsewhere.push_back(step_.readings[i]);
    }
    step_.stated_errors.emplace_back(name, text("error of ", name), log_column::units(), sources);
    step_.names.push_back(name);
  }
  step_.offsets = setup_.model.add_unnamed(names_.loads.size());
  step_.load_errors = setup_.model.add_unnamed(names_.loads.size());
}

AEROMETRY_INLINE void balance_reader::read_angles() {
  pitch_ = given_.one_of({"pitch", "angle_of_attack"});
  const auto* second = given_.one_of({"roll", "sideslip"});
  if (second != nullptr && pitch_ != nullptr && given_.has("roll") != given_.has("pitch")) {
    second->fail("give 'pitch' and 'roll' for a sting, or else 'angle_of_attack' and 'sideslip'");
  }
  const slot pitch = pitch_ != nullptr ? setup_.operand(*pitch_, "rad") : setup_.add_constant(0.0);
  step_.held = {pitch, setup_.operand_or(given_, "roll", "rad", 0)};
  if (!given_.has("roll")) {
    angles_ = {pitch, setup_.operand_or(given_, "sideslip", "rad", 0)};
    return;
  }
  angles_ = {setup_.model.add_result("angle_of_attack", "rad", given_),
             setup_.model.add_result("sideslip", "rad", given_)};
  setup_.model.add_step(given_, step_.held, angles_,
                        [held = step_.held, angles = angles_]<class T>(frame<T>& at) {
                          const auto found = sting_angles<T>({at[held[0]], at[held[1]]});
                          at.set(angles, {found.angle_of_attack, found.sideslip});
                        });
}

AEROMETRY_INLINE const log_column* balance_reader::column_of(const setting* angle) const {
  const auto place = angle != nullptr && angle->is(setting::kind::text)
                         ? setup_.model.find(angle->word())
                         : std::nullopt;
  return place ? setup_.column_in(*place) : nullptr;
}

AEROMETRY_INLINE void balance_reader::read_zeros(test_points& points) {
  const zero_reader reader(step_.readings, {column_of(pitch_), column_of(given_.find("roll"))},
                           setup_, points);
  auto before = given_.has("zero") ? reader.read(given_["zero"])
                                   : zero_reader::zero{measured_list(names_.loads.size())};
  step_.zeroed_at = before.held.value_or(model_attitude<double>());
  if (const auto* at = given_.find("zero_at")) {
    at->allow({"pitch", "roll"});
    const auto angle = [&](const char* key) {
      return at->has(key) ? (*at)[key].in_si(dimension::angle) : 0.0;
    };
    step_.zeroed_at = {angle("pitch"), angle("roll")};
  }
  auto& zeros = step_.zeros;
  zeros.zero = before.readings;
  const auto sweeps = read_wind_off(reader);
  const bool fits_weight = given_.choose<bool>("tare", {{"interpolate", false}, {"fit", true}});
  if (sweeps.size() > 1 && (fits_weight || given_.has("zero") || given_.has("zero_after"))) {
    given_["wind_off"].fail(
        "it holds several configurations, so it can only be interpolated, with no further zeros");
  }
  if (fits_weight) {
    std::ignore = given_["wind_off"];
    if (!given_.has("zero")) {
      step_.zeroed_at = sweeps[0].points[0].held;
      zeros.zero = before.readings = sweeps[0].points[0].readings;
    }
  } else if (!sweeps.empty()) {
    interpolate(sweeps, before.readings);
  } else if (!given_.has("zero")) {
    setup_.out.warn(
        warning("zero_assumed",
                "[balance] has no 'zero' or 'wind_off', so its readings are taken as zeroed."));
  }
  read_weight(fits_weight ? sweeps[0].points : std::vector<wind_off_point>());
  step_.add_misfits(zeros.zero);
  zeros.rows = {before.row.value_or(-1), static_cast<double>(points.total_rows)};
  if (given_.has("zero_after") || given_.has("elapsed")) {
    read_drift(before.readings, reader.read(given_["zero_after"]));
  }
}

AEROMETRY_INLINE std::vector<wind_off_sweep> balance_reader::read_wind_off(
    const zero_reader& reader) const {
  const auto* file = given_.find("wind_off");
  if (file == nullptr) {
    return {};
  }
  if (column_of(pitch_) == nullptr ||
      (given_.has("roll") && column_of(&given_["roll"]) == nullptr)) {
    file->fail(
        "the angles of [balance] must name inputs that are columns, of this file too; for "
        "readings at one attitude, use 'zero'");
  }
  return file->guard([&] { return reader.read_sweeps(*file); });
}

AEROMETRY_INLINE void balance_reader::read_drift(const measured_list& before,
                                                 const zero_reader::zero& after) {
  if (const auto held = after.held.value_or(step_.zeroed_at);
      !same_attitude(held, step_.zeroed_at)) {
    given_["zero_after"].fail(
        "it is not at the attitude of the first zero, so the weight would pass for drift");
  }
  step_.zeros.rows.high = after.row.value_or(step_.zeros.rows.high);
  for (std::size_t i = 0; i < before.size(); ++i) {
    step_.zeros.drifts.emplace_back(before[i], after.readings[i]);
  }
  if (given_.has("elapsed")) {
    step_.elapsed = setup_.operand(given_["elapsed"], "");
  }
}

AEROMETRY_INLINE void balance_reader::interpolate(const std::vector<wind_off_sweep>& sweeps,
                                                  measured_list& before) {
  if (given_.has("roll") || given_.has("weight")) {
    given_["wind_off"].fail(given_.has("roll")
                                ? "only the pitch can be interpolated; set tare = \"fit\""
                                : "give 'wind_off' or 'weight', not both");
  }
  auto& zeros = step_.zeros;
  for (const auto& [configuration, points] : sweeps) {
    zeros.tables.emplace_back(configuration, tare_table(points));
  }
  const auto in_table = zeros.tables[0].second.at(step_.zeroed_at.pitch);
  for (std::size_t i = 0; i < before.size() && given_.has("zero"); ++i) {
    zeros.zero[i] -= in_table[i];
  }
  before = given_.has("zero") ? before : in_table;
}

AEROMETRY_INLINE void balance_reader::read_weight(std::vector<wind_off_point> sweep) {
  const auto* stated = given_.one_of({"weight", "wind_off"});
  if (!frame_.turns && (!sweep.empty() || given_.has("weight"))) {
    stated->fail(
        "a balance in wind axes does not turn with the model; interpolate 'wind_off' readings");
  }
  if (!sweep.empty()) {
    for (auto& point : sweep) {
      std::ranges::transform(point.readings, step_.zeros.zero, point.readings.begin(),
                             std::minus<>());
    }
    const auto found = stated->guard([&] {
      return fit_weight(
          {step_.fit.calibration, frame_.axes, {}, {step_.zeroed_at.pitch, step_.zeroed_at.roll}},
          sweep);
    });
    setup_.out.say(
        text("The wind-off points give a weight of ", summary_of(found.weight, "N"), "."));
    step_.weight = constants({found.weight, found.moment.x, found.moment.y, found.moment.z});
    setup_.out.warn(warnings_of(found.weight + found.moment.x + found.moment.y + found.moment.z));
    for (const auto angle : {&model_attitude<double>::pitch, &model_attitude<double>::roll}) {
      const auto [low, high] =
          std::ranges::minmax(sweep, {}, [&](const auto& each) { return each.held.*angle; });
      step_.swept.push_back({low.held.*angle, high.held.*angle});
    }
  } else if (given_.has("weight") || given_.has("centre_of_gravity")) {
    read_stated_weight();
  } else {
    step_.weight = slot_list(4, setup_.add_constant(0.0));
    if (stated == nullptr && pitch_ != nullptr && frame_.turns) {
      setup_.out.warn(
          warning("weight_not_removed",
                  "[balance] has no 'wind_off' or 'weight', so the model's weight stays in the "
                  "loads as it is pitched."));
    }
  }
}

AEROMETRY_INLINE void balance_reader::read_stated_weight() {
  const auto& centre = given_["centre_of_gravity"];
  if (centre.items().size() != 3) {
    centre.fail("expected [x, y, z] from the balance centre: forward, right and down");
  }
  slot_list reads{setup_.operand(given_["weight"], "N")};
  for (const auto& each : centre.items()) {
    reads.push_back(setup_.operand(each, "m"));
  }
  step_.weight = setup_.model.add_unnamed(4, slot_role::working);
  setup_.model.add_step(given_, reads, step_.weight, [reads, writes = step_.weight](auto& at) {
    const auto& weight = at[reads[0]];
    at.set(writes, {weight, weight * at[reads[1]], weight * at[reads[2]], weight * at[reads[3]]});
  });
}

}  // namespace aerometry::lab::detail
