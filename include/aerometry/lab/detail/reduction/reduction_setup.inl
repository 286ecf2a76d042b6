#pragma once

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

AEROMETRY_INLINE std::string unit_written_in(const setting* given) {
  if (given != nullptr && given->is(setting::kind::list) && !given->items().empty()) {
    return unit_written_in(given->items().data());
  }
  if (given == nullptr || !given->is(setting::kind::text)) {
    return {};
  }
  return given->guard(
      [&] { return split_quantity(given->word().substr(0, given->word().find(" + "))).unit_text; });
}

AEROMETRY_INLINE void require_name(const setting& given, const std::string& name) {
  if (name.empty() || is_digit(name[0]) || !std::ranges::all_of(name, is_name_byte) ||
      name == "pi") {
    given.fail(
        "a name must be of letters, digits and underscores, start with no digit, and not be pi");
  }
}

AEROMETRY_INLINE test_setup::test_setup(const setting& root, std::vector<record> given,
                                        const read_options& reading, job_writer& writer)
    : out(writer),
      files(writer),
      logs(gather_logs(root, std::move(given), reading, files, out)),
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

AEROMETRY_INLINE slot test_setup::operand(const setting& given, std::string_view unit_text) {
  auto rest = given.is(setting::kind::text) ? trimmed(given.word()) : "0";
  const bool is_quantity =
      take_number(rest) && trimmed(rest).find_first_of("*/^(-+") != 0 && find_compound_unit(rest);
  return is_quantity ? add_input(given, "", si(unit_text))
                     : model.add_expression(given, si(unit_text));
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
  const auto& first = first_log(section).channels[logs[0].index_of(names[0])];
  const auto in_log = find_compound_unit(units.stated.empty() ? first.unit : units.stated);
  const auto sources = read.sources(section, measures.value_or(si_dimension()),
                                    measures && in_log ? in_log->conversion : unit());
  auto places = model.add_unnamed(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto& header = logs[0].channels[logs[0].index_of(names[k])];
    if (measures && units.stated.empty() && header.unit.empty()) {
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

AEROMETRY_INLINE void test_setup::link() {
  model.link([this](const std::string& name, const si_dimension& needed) {
    if (needed.is_angle() || column_in(*model.find(name)) != nullptr) {
      warn_of_no_unit(text("The input ", name), needed);
    }
  });
}

AEROMETRY_INLINE void test_setup::warn_of_no_unit(const std::string& subject,
                                                  const si_dimension& needed) {
  out.warn(warning("unit_assumed", naming(subject),
                   " has no unit in the log or the settings, and is taken to be in ",
                   needed.is_angle() ? "radians" : "SI", "."));
}

AEROMETRY_INLINE std::span<const record> test_setup::logs_of(const setting& given) {
  if (!given.has("file") || logs.empty()) {
    return logs;
  }
  const auto& other = files.table(given["file"]);
  if (logs.size() > 1 || other.length() != logs[0].length()) {
    given["file"].fail(text("it must have a row for each of a single log's; it has ",
                            other.length(), " for ", logs[0].length()));
  }
  return {&other, 1};
}

AEROMETRY_INLINE void test_setup::add_column(const setting& given, slot place, log_column source) {
  given.guard([&] { source.bind(logs_of(given)); });
  columns.push_back({place, std::move(source)});
}

AEROMETRY_INLINE std::string test_setup::value_unit(const setting& given) {
  if (given.has("unit")) {
    return given["unit"].word();
  }
  if (given.has("column") && !logs.empty()) {
    const auto& log = logs_of(given)[0];
    return log.channels[log.index_of(given["column"].word())].unit;
  }
  return unit_written_in(
      given.is(setting::kind::table) ? given.one_of({"value", "readings", "expected"}) : &given);
}

AEROMETRY_INLINE std::string test_setup::error_unit(const setting& given) {
  for (const auto key : error_keys()) {
    auto found = unit_written_in(given.find(key));
    if (!found.empty() && found[0] != '%' && !found.starts_with("ppm")) {
      return found;
    }
  }
  return {};
}

AEROMETRY_INLINE slot test_setup::add_input(const setting& given, const std::string& name,
                                            const std::optional<si_dimension>& needed) {
  const auto own_unit = value_unit(given);
  const auto unit_text = own_unit.empty() ? error_unit(given) : own_unit;
  const auto found = given.guard([&] { return parse_compound_unit(unit_text); });
  const quantity_kind kind{needed.value_or(found.measures), own_unit.starts_with('%')};
  const slot place = model.add({name, {*kind.compound, unit_text.empty() ? name : ""}}, given);
  const auto label = own_label(given, given.key());
  if (!given.has("column")) {
    constants.push_back({place, read.single(given, label, kind)});
    if (own_unit.empty() && kind.compound->is_angle() && constants.back().value != 0) {
      warn_of_no_unit(text("The value of ", label), *kind.compound);
    }
    return place;
  }
  given.allow(column_keys({"column", "file", "label", "expected"}));
  log_column source = given.guard([&] {
    return log_column(
        given["column"].word(), label, {kind.compound, given.has("unit") ? own_unit : ""},
        read.sources(given, kind, own_unit.empty() ? unit() : kind.unit_named(own_unit)));
  });
  read.note_unit(given, label, kind, logs.empty() ? nullptr : logs_of(given).data());
  if (logs.empty()) {
    if (!given.has("expected")) {
      given["column"].fail(
          "a column needs a log, given after the settings; or, to plan a test, "
          "its value as the key 'expected'");
    }
    const auto& expected = given["expected"];
    const double value = expected.is(setting::kind::text) ? kind.in_si(expected)
                         : own_unit.empty()               ? expected.number()
                                            : found.conversion.to_si(expected.number());
    constants.push_back({place, given.guard([&] { return source.reading_of(value); })});
    return place;
  }
  if (own_unit.empty() && !kind.compound->unit_text().empty()) {
    if (found.conversion.scale != 1 || found.conversion.offset != 0) {
      given.fail("the column's unit is in neither the header nor the settings; give it as 'unit'");
    }
    warn_of_no_unit(text("The input ", label), *kind.compound);
  }
  add_column(given, place, std::move(source));
  return place;
}

}  // namespace aerometry::lab::detail
