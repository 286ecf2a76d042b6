#pragma once
// The bodies of lab/quantity_reader.hpp.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/settings/correlated_settings.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/lab/detail/settings/saved_quantity.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

/// Whether any quantity within these settings names the source as `shared`.
[[nodiscard]] inline bool shares(const setting& given, const std::string& source) {
  if (given.is(setting::kind::text)) {
    return given.key() == "shared" && given.word() == source;
  }
  const auto kind = given.is(setting::kind::list) ? setting::kind::list : setting::kind::table;
  return given.is(kind) && std::ranges::any_of(given.items(kind), [&](const setting& each) {
           return shares(each, source);
         });
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE quantity_reader::quantity_reader(const setting& root) {
  if (const auto* given = root.find("sources")) {
    read_sources(*given);
    for (const auto& [name, source] : shared_) {
      if (!detail::shares(root, name)) {
        seen_->units.warnings.add(detail::warning("key_unused", "No quantity names the source '",
                                                  detail::naming(name),
                                                  "' as shared, so its error is in no result."));
      }
    }
  }
  if (const auto* given = root.find("correlated")) {
    correlated_ = detail::read_correlated(*given);
  }
}

AEROMETRY_INLINE std::vector<std::string_view> quantity_reader::root_keys(
    std::vector<std::string_view> own) {
  own.insert(own.end(), {"sources", "correlated", "version"});
  return own;
}

AEROMETRY_INLINE std::vector<error_source> quantity_reader::sources(const setting& given,
                                                                    quantity_kind kind) const {
  return sources(given, kind, detail::unit_of(given, kind));
}

AEROMETRY_INLINE std::vector<error_source> quantity_reader::sources(const setting& given,
                                                                    quantity_kind kind,
                                                                    const unit& value_unit) const {
  for (const auto key : detail::error_keys()) {
    if (detail::varies_by_row(given, key)) {
      given[key].fail(
          "an error can come from a column only where its quantity is one 'column' too");
    }
  }
  return fixed_sources(given, kind, value_unit);
}

AEROMETRY_INLINE std::vector<error_source> quantity_reader::common_sources(
    const setting& given, quantity_kind kind, const unit& value_unit) const {
  auto found = fixed_sources(given, kind, value_unit);
  std::ranges::transform(found, found.begin(), &error_source::repeated);
  return found;
}

AEROMETRY_INLINE std::vector<error_source> quantity_reader::fixed_sources(
    const setting& given, quantity_kind kind, const unit& value_unit) const {
  const detail::size_reader reader{kind, value_unit};
  std::vector<error_source> found;
  for (const auto key : detail::error_keys()) {
    if (const auto* size = given.find(key); size != nullptr && !detail::varies_by_row(given, key)) {
      found.push_back(detail::source_for(*size, given).with_size(reader.size(*size)));
    }
  }

  if (const auto* names = given.find("shared")) {
    for (const auto& name : names->is(setting::kind::list) ? names->items() : std::vector{*names}) {
      const auto source = shared_.find(name.word());
      if (source == shared_.end()) {
        name.fail("there is no table [sources." + name.word() + "]");
      }
      const auto& [error, size] = source->second;
      found.push_back(error.with_size(reader.size(size)));
    }
  }
  return found;
}

AEROMETRY_INLINE measured<double> quantity_reader::single(const setting& given,
                                                          const std::string& label,
                                                          quantity_kind kind) const {
  if (!given.is(setting::kind::table)) {
    auto exact = given.guard([&] { return measure(label, kind.in_si(given)); });
    note_unit(given, label, kind);
    return exact;
  }
  if (const auto* name = given.find("correlated")) {
    given.allow({"correlated"});
    const auto found = correlated_.find(name->word());
    if (found == correlated_.end()) {
      name->fail("'" + name->word() + "' is not among the names of the table [correlated]");
    }
    note_saved(given, name->word(), found->second, kind);
    return found->second;
  }
  if (given.has("results")) {
    const auto [name, saved, spelling] = detail::saved_quantity(given);
    const auto in = given.guard([&] { return kind.written(spelling); });
    const auto in_si =
        in.meaning.to_si(saved.value()) + in.meaning.scale * detail::variation(saved);
    const std::scoped_lock lock(seen_->guard);
    seen_->units.by_label.emplace(detail::own_label(given, label), in);
    seen_->units.values[given.full_key()] = detail::text(to_string(saved), ' ', in.spelling);
    return as_input(detail::own_label(given, label), in_si);
  }
  if (given.has("column")) {
    given["column"].fail("this quantity cannot come from a column");
  }
  const auto* readings = given.find("readings");
  given.allow(detail::error_keys(
      readings != nullptr ? std::vector<std::string_view>{"readings", "unit", "of", "student_t",
                                                          "label", "shared", "dof"}
                          : std::vector<std::string_view>{"value", "readings", "column", "unit",
                                                          "label", "shared", "dof"}));
  const auto unit = detail::unit_of(given, kind);
  note_unit(given, detail::own_label(given, label), kind);
  const auto in_si = [&](const setting& value) {
    if (value.is(setting::kind::text) && given.has("unit")) {
      value.fail("with the key 'unit', give a plain number");
    }
    return value.is(setting::kind::text) ? kind.in_si(value) : unit.to_si(value.number());
  };
  if (readings == nullptr) {
    return given.guard([&] {
      return measure(detail::own_label(given, label), in_si(given["value"]), sources(given, kind));
    });
  }
  std::vector<double> values;
  for (const auto& reading : readings->items()) {
    values.push_back(in_si(reading));
  }
  const readings_options options{
      given.choose<scatter_of>(
          "of", {{"mean", scatter_of::mean}, {"one_reading", scatter_of::one_reading}}),
      given.flag("student_t") ? small_sample::student_t : small_sample::large_sample_rule,
      sources(given, kind)};
  return given.guard(
      [&] { return from_readings(detail::own_label(given, label), values, options); });
}

AEROMETRY_INLINE measured<double> quantity_reader::positive(const setting& given,
                                                            const std::string& label,
                                                            quantity_kind kind) const {
  auto quantity = single(given, label, kind);
  require_sign(given, label, quantity);
  return quantity;
}

AEROMETRY_INLINE void quantity_reader::require_sign(const setting& given, const std::string& label,
                                                    const measured<double>& quantity,
                                                    bool may_be_zero) const {
  using namespace detail;
  if (quantity.value() > 0 || (may_be_zero && quantity.value() == 0)) {
    return;
  }
  const auto in =
      units().by_label[given.is(setting::kind::table) ? own_label(given, label) : label];
  const auto written = [&](double si) {
    return text((si - in.meaning.offset) / in.meaning.scale, in.spelling.empty() ? "" : " ",
                in.spelling);
  };
  given.guard([&] {
    fail(coded(may_be_zero ? "negative" : "not_positive"), "the ", naming(label), " is ",
         written(quantity.value()), "; it must ",
         may_be_zero              ? "not be negative"
         : in.meaning.offset == 0 ? "be positive"
                                  : "be above " + written(0));
  });
}

AEROMETRY_INLINE array_1d quantity_reader::column(const setting& given, quantity_kind kind,
                                                  const record* log) {
  given.allow(detail::error_keys({"column", "unit", "label", "shared", "dof"}));
  if (log == nullptr) {
    given["column"].fail("a column needs a table of readings, given after the settings");
  }
  return log->in_si(given["column"].word(), kind.measures,
                    given.has("unit") ? given["unit"].word() : "");
}

AEROMETRY_INLINE per_row quantity_reader::rows(const setting& given, quantity_kind kind,
                                               const record* log) const {
  if (!given.has("column")) {
    return single(given, given.key(), kind);
  }
  const auto values = column(given, kind, log);
  detail::require_whole(*log, log->index_of(given["column"].word()));
  note_unit(given, detail::own_label(given, given.key()), kind, log);
  return given.guard([&] {
    const auto unit = detail::unit_of(given, kind);
    return detail::row_errors(given, kind, detail::unit_of_column(given, kind, *log), log)
        .measure_all(detail::own_label(given, given.key()), values,
                     fixed_sources(given, kind, unit));
  });
}

AEROMETRY_INLINE void quantity_reader::note_unit(const setting& given, const std::string& label,
                                                 const quantity_kind& kind,
                                                 const record* log) const {
  const auto* value = given.is(setting::kind::table) ? given.find("value") : &given;
  if (const auto* several = given.find("readings"); several != nullptr) {
    value = several->items().empty() ? nullptr : several->items().data();
  }
  const auto* column = given.has("column") && log != nullptr
                           ? &log->channels[log->index_of(given["column"].word())]
                           : nullptr;
  std::string spelling;
  if (given.has("unit")) {
    spelling = given["unit"].word();
  } else if (column != nullptr) {
    spelling = detail::unit_for(*column, kind.compound.value_or(detail::powers_of(kind.measures)));
  } else if (value != nullptr && value->is(setting::kind::text)) {
    spelling = value->guard([&] { return split_quantity(value->word()).unit_text; });
  }
  const auto found = given.guard([&] { return kind.written(spelling); });
  const std::scoped_lock lock(seen_->guard);
  if (column != nullptr && given.has("unit")) {
    seen_->units.warnings.merge(detail::overruled_unit(*column, spelling));
  }
  // Two quantities may have one label, and then a unit must fit both.
  const auto measures = [](const written_unit& each) {
    return find_compound_unit(each.spelling).value_or(compound_unit()).measures.powers;
  };
  const auto [place, is_new] = seen_->units.by_label.emplace(label, found);
  if (!seen_->keys.insert(given.full_key()).second) {
    place->second = found;  // it was read again, in another meaning
  } else if (!is_new && measures(place->second) != measures(found)) {
    place->second = {"SI"};
  }
  if (value != nullptr && value->is(setting::kind::number) && !given.has("readings")) {
    seen_->units.values[given.full_key()] =
        detail::text(format_exact(value->number()), ' ', found.spelling);
  }
}

AEROMETRY_INLINE stated_units quantity_reader::units() const {
  const std::scoped_lock lock(seen_->guard);
  return seen_->units;
}

AEROMETRY_INLINE void quantity_reader::note_saved(const setting& given, const std::string& name,
                                                  const measured<double>& saved,
                                                  const quantity_kind& kind) const {
  const auto found = kind.written(kind.measures == dimension::length   ? "mm"
                                  : kind.measures == dimension::volume ? "mm3"
                                                                       : "");
  const std::scoped_lock lock(seen_->guard);
  seen_->units.by_label.emplace(name, found);
  seen_->units.values[given.full_key()] =
      detail::text(to_string(saved / found.meaning.scale), ' ', found.spelling);
}

AEROMETRY_INLINE void quantity_reader::read_sources(const setting& sources) {
  std::map<std::string, detail::source_traits> ensembles;
  for (const auto& source : sources.items(setting::kind::table)) {
    source.allow(detail::error_keys({"dof", "ensemble"}));
    const auto* key = source.one_of(detail::error_keys());
    if (key == nullptr) {
      source.fail("a source needs a size, such as bias = \"0.3 mm\"");
    }
    auto error = detail::source_for(*key, source);
    if (const auto* name = source.find("ensemble")) {
      const double dof = source["dof"].number();
      const auto& traits =
          ensembles
              .try_emplace(
                  name->word(),
                  detail::source_traits{
                      .label = "standard", .dof = dof, .ensemble = detail::new_identities()})
              .first->second;
      if (traits.dof != dof) {
        source["dof"].fail("the sources of an ensemble must have the same degrees of freedom");
      }
      error = {traits, 0, 1};
    }
    shared_.emplace(source.key(), std::pair(shared(source.key(), error), *key));
  }
}

}  // namespace aerometry::lab
