#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/gathered_logs.hpp>
#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string_view> column_keys(std::vector<std::string_view> more) {
  more.insert(more.end(), {"unit", "shared", "dof"});
  return error_keys(std::move(more));
}

AEROMETRY_INLINE void require_name(const setting& given, const std::string& name) {
  if (name.empty() || is_digit(name[0]) || !std::ranges::all_of(name, is_name_byte) ||
      name == "pi") {
    given.fail(
        "a name must be of letters, digits and underscores, start with no digit, and not be pi");
  }
}

AEROMETRY_INLINE test_setup::test_setup(const setting& root, given_logs given,
                                        const reduce_options& options, job_writer& writer)
    : out(writer),
      files(writer, options.screening),
      logs(root, std::move(given), options, files, out),
      read(root) {
  for (const auto* each : entries_of(root.find("inputs"))) {
    require_name(*each, each->key());
    inputs.push_back(add_input(*each, each->key(), {}));
  }
}

AEROMETRY_INLINE const record& test_setup::first_log(const setting& given) const {
  if (logs.empty()) {
    given.fail("columns need a log, given after the settings");
  }
  return logs[0];
}

AEROMETRY_INLINE slot test_setup::add_constant(measured<double> value) {
  constants.push_back({model.add_unnamed(1)[0], std::move(value)});
  return constants.back().place;
}

AEROMETRY_INLINE bool is_quantity(const setting& given) {
  auto rest = given.is(setting::kind::text) ? trimmed(given.word()) : "0";
  return take_number(rest) && trimmed(rest).find_first_of("*/^(-+") != 0 &&
         find_compound_unit(rest);
}

AEROMETRY_INLINE std::string test_setup::add_stated(const setting& given) {
  auto name = given.full_key();
  std::ranges::replace_if(name, std::not_fn(is_name_byte), '_');
  inputs.push_back(add_input(given, name, {}));
  return name;
}

AEROMETRY_INLINE slot test_setup::angular_speed(const setting& given) {
  const auto named = given.is(setting::kind::text) ? model.find(given.word()) : std::nullopt;
  const slot place = named                ? *named
                     : is_quantity(given) ? add_input(given, "", {})
                                          : model.add_expression(given, si("rad/s"));
  shafts_.emplace_back(&given, place);
  const slot radians = model.add_unnamed(1, slot_role::working)[0];
  // Which meaning rpm has is known only once the model is linked.
  model.add_step(given, {place}, {radians}, [this, place, radians](auto& at) {
    at[radians] = (model.slots()[place].type.measures.powers.back() == 1 ? 1 : 2 * pi) * at[place];
  });
  return radians;
}

AEROMETRY_INLINE slot test_setup::operand(const setting& given, std::string_view unit_text) {
  const slot place = is_quantity(given) ? add_input(given, "", si(unit_text))
                                        : model.add_expression(given, si(unit_text));
  if (unit_text == absolute_pressure) {
    absolute_.emplace_back(&given, place);
  }
  return place;
}

AEROMETRY_INLINE slot test_setup::size(const setting& given, std::string_view unit_text) {
  const slot place = operand(given, unit_text);
  if (const auto stated = std::ranges::find(constants, place, &constant::place);
      stated != constants.end() && stated->value <= 0) {
    given.guard([] { fail(coded("not_positive"), "it must be positive"); });
  }
  return place;
}

AEROMETRY_INLINE slot_list test_setup::add_columns(const setting& section,
                                                   const std::vector<std::string>& names,
                                                   const std::optional<si_dimension>& measures,
                                                   const char* group) {
  if (names.empty()) {
    section.fail("it has no column that is not left out");
  }
  const log_column::units units{measures, section.has("unit") ? section["unit"].word() : ""};
  // An error with no unit is refused beside columns that are not in SI.
  const auto header_of = [&](const std::string& name) -> const channel& {
    const auto& holder = detail::holder_of(name, first_log(section), logs.constants(0));
    return holder.channels[holder.index_of(name)];
  };
  const auto& first = header_of(names[0]);
  const auto in_log = meaning_for(meanings_of(units.stated.empty() ? first.unit : units.stated),
                                  measures.value_or(si_dimension()));
  const auto sources = read.sources(section, measures.value_or(si_dimension()),
                                    measures && in_log ? in_log->conversion : unit());
  auto places = model.add_unnamed(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (measures && units.stated.empty() && unit_for(header_of(names[k]), *measures).empty()) {
      warn_of_no_unit(text("A column of [", section.key(), "]"), *measures);
    }
    add_column(section, places[k], {names[k], names[k], units, sources, group});
  }
  return places;
}

AEROMETRY_INLINE const log_column* test_setup::column_in(slot place) const {
  const auto found = std::ranges::find(columns, place, &column::place);
  return found != columns.end() ? &found->source : nullptr;
}

AEROMETRY_INLINE void test_setup::link(const std::vector<std::string>& keys) {
  model.link();
  decide_units(keys);
  out.warn(model.check([this](const std::string& name, const si_dimension& needed) {
    if (needed.is_angle() || column_in(*model.find(name)) != nullptr) {
      warn_of_no_unit(text("The input ", name), needed);
    }
  }));
  for (const auto& [given, place] : shafts_) {
    check_shaft(*given, place);
  }
  for (const auto& [given, place] : absolute_) {
    given->guard([&, at = place] { require_absolute(model.slots()[at].type.zero); });
  }
}

AEROMETRY_INLINE void test_setup::check_shaft(const setting& given, slot place) const {
  const auto is_rate = [&](slot each, double radians) {
    const auto& measures = model.slots()[each].type.measures;
    return measures.matches(si("1/s")) && measures.powers.back() == radians;
  };
  for (const auto& [input, unit] : units_) {
    if (is_rate(input, 0) && unit.find_first_not_of("1/s-^ ") != std::string::npos &&
        model.depends_on(place, input)) {
      if (input == place) {
        return;
      }
      given.fail(text(
          "an expression loses that ", model.slots()[input].name,
          " counts revolutions; give that input in turn/min or turn/s, which are angular speeds"));
    }
  }
  if (!is_rate(place, 1)) {
    given.fail(
        "it must be an input in rpm, rev/s, Hz or rad/s, or an expression in rad/s, such as tsr * "
        "V / R * 1 [rad]");
  }
}

AEROMETRY_INLINE void test_setup::decide_units(const std::vector<std::string>& keys) {
  std::vector<undecided_input> open;
  for (const auto& input : undecided_) {
    const auto& [name, type, role] = model.slots()[input.place];
    auto& types = open.emplace_back(undecided_input{input.place, {}}).types;
    // A key has already been read, to group the rows.
    const bool is_fixed = std::ranges::find(keys, name) != keys.end();
    for (const auto& meaning : input.unit.open) {
      types.push_back(is_fixed ? type : input.type_with(meaning, name, 0));
    }
  }
  const auto fitting = fitting_meanings(model, open);
  for (std::size_t k = 0; k < open.size(); ++k) {
    const auto& input = undecided_[k];
    meaning_list remaining;
    std::ranges::transform(fitting[k], std::back_inserter(remaining),
                           [&](std::size_t i) { return input.unit.open[i]; });
    if (fitting[k][0] != 0) {
      read_input(input, remaining[0]);
    }
    // A shaft's speed is the same in either meaning.
    const bool is_shaft =
        std::ranges::any_of(shafts_, [&](const auto& each) { return each.second == input.place; });
    if (remaining.size() > 1 && !(is_shaft && model.readers_of(input.place) == 1)) {
      out.warn(doubt_between(input.unit.subject, remaining));
    }
  }
}

AEROMETRY_INLINE void test_setup::warn_of_no_unit(const std::string& subject,
                                                  const si_dimension& needed) {
  out.warn(warning("unit_assumed", naming(subject),
                   " has no unit in the log or the settings, and is taken to be in ",
                   needed.is_angle() ? "radians" : "SI", "."));
}

AEROMETRY_INLINE const record* test_setup::log_of(const setting& given) {
  if (!given.has("file") || logs.empty()) {
    return logs.empty() ? nullptr : &logs[0];
  }
  const auto& other = files.table(given["file"]);
  if (other.dropped_rows != logs[0].dropped_rows) {
    given["file"].fail(
        "it and the log have different faulty rows, so they no longer pair up; join the two files, "
        "or interpolate the faulty cells");
  }
  if (logs.total() > 1 || other.length() != logs[0].length()) {
    given["file"].fail(text("it must have a row for each of a single log's; it has ",
                            other.length(), " for ", logs[0].length()));
  }
  return &other;
}

AEROMETRY_INLINE const record* test_setup::holder_of(const setting& given) {
  return logs.empty() || given.has("file") ? log_of(given)
                                           : &logs.holder_of(given["column"].word(), 0);
}

AEROMETRY_INLINE void test_setup::add_column(const setting& given, slot place, log_column source) {
  out.warn(given.guard(
      [&] { return given.has("file") ? source.bind(*log_of(given)) : source.bind(logs); }));
  columns.push_back({place, std::move(source), &given});
}

AEROMETRY_INLINE void test_setup::bind_columns() {
  for (auto& each : columns) {
    out.warn(each.given->guard([&] { return each.source.bind(logs); }));
  }
}

AEROMETRY_INLINE const channel* test_setup::channel_of(const setting& given) {
  if (!given.has("column") || logs.empty()) {
    return nullptr;
  }
  const auto& log = *holder_of(given);
  return &log.channels[log.index_of(given["column"].word())];
}

AEROMETRY_INLINE slot test_setup::add_input(const setting& given, const std::string& name,
                                            const std::optional<si_dimension>& needed) {
  stated_input input{
      &given, model.add({name, {}}, given), {given, channel_of(given), needed}, needed};
  read_input(input, input.unit.open[0]);
  units_[input.place] = input.unit.own;
  if (input.unit.open.size() > 1) {
    undecided_.push_back(input);
  }
  return input.place;
}

AEROMETRY_INLINE quantity_type test_setup::stated_input::type_with(const unit_meaning& meaning,
                                                                   const std::string& name,
                                                                   double value) const {
  return {needed.value_or(meaning.measures), unit.is_unitless(meaning) ? name : "",
          zero_of(unit.own.empty() ? unit_meaning() : meaning, given->key(), value)};
}

AEROMETRY_INLINE void test_setup::read_input(const stated_input& input,
                                             const unit_meaning& meaning) {
  const auto& given = *input.given;
  const auto own_unit = meaning.spelling == no_unit_in_name ? "" : input.unit.own;
  const quantity_kind kind{input.needed.value_or(meaning.measures),
                           own_unit.starts_with('%') && fraction_of(own_unit)};
  const auto label = own_label(given, given.key());
  const auto note_type = [&](double value) {
    model.set_type(input.place, input.type_with(meaning, model.slots()[input.place].name, value));
  };
  std::erase_if(constants, [&](const auto& each) { return each.place == input.place; });
  std::erase_if(columns, [&](const auto& each) { return each.place == input.place; });
  if (!given.has("column")) {
    constants.push_back({input.place, read.single(given, label, kind)});
    if (own_unit.empty() && kind.compound->is_angle() && constants.back().value != 0) {
      warn_of_no_unit(text("The value of ", label), *kind.compound);
    }
    return note_type(constants.back().value.value());
  }
  given.allow(column_keys({"column", "file", "label", "expected"}));
  const auto value_unit =
      given.guard([&] { return own_unit.empty() ? unit() : kind.unit_named(own_unit); });
  log_column source = given.guard([&] {
    return log_column(given["column"].word(), label,
                      {kind.compound, given.has("unit") ? own_unit : ""},
                      read.common_sources(given, kind, value_unit));
  });
  source.add_errors(
      {given, kind, value_unit, log_of(given), logs.empty() ? nullptr : logs.constants(0)});
  read.note_unit(given, label, kind, holder_of(given));
  if (logs.empty()) {
    if (!given.has("expected")) {
      given["column"].fail(
          "a column needs a log, given after the settings; or, to plan a test, its value as the "
          "key 'expected'");
    }
    const auto& expected = given["expected"];
    const double value = expected.is(setting::kind::text) ? kind.in_si(expected)
                         : own_unit.empty()               ? expected.number()
                                            : meaning.conversion.to_si(expected.number());
    constants.push_back({input.place, given.guard([&] { return source.reading_of(value); })});
    return note_type(value);
  }
  if (own_unit.empty() && !kind.compound->unit_text().empty()) {
    if (meaning.conversion.scale != 1 || meaning.conversion.offset != 0) {
      given.fail(text("column '", given["column"].word(), "': ", why_no_unit(*channel_of(given)),
                      "; give it as 'unit'"));
    }
    warn_of_no_unit(text("The input ", label), *kind.compound);
  }
  add_column(given, input.place, std::move(source));
  note_type(columns.back().source.cell(0, 0));
}

}  // namespace aerometry::lab::detail
