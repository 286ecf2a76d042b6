#include "quantities.hpp"

#include <aerometry/uncertainty/readings.hpp>

namespace cli {
namespace {

using kind_of = setting::kind;

std::vector<std::string_view> error_keys(std::vector<std::string_view> more = {}) {
  more.insert(more.end(), {"bias", "precision", "standard", "rectangular", "triangular", "arcsine",
                           "resolution"});
  return more;
}

double dof_of(const setting& table) {
  if (table.has("dof") && !table.has("standard") && !table.has("covariance")) {
    table["dof"].fail("degrees of freedom belong to a 'standard' uncertainty");
  }
  return table.has("dof") ? table["dof"].number() : am::infinite_dof;
}

/// The source that a key stands for, with a size still to be set.
am::error_source source_for(const setting& key, const setting& table) {
  const double dof = dof_of(table);

  const auto& name = key.key();
  return table.guard([&] {
    return name == "bias"          ? am::bias(0)
           : name == "precision"   ? am::precision(0)
           : name == "standard"    ? am::standard(0, dof)
           : name == "rectangular" ? am::rectangular(0)
           : name == "triangular"  ? am::triangular(0)
           : name == "arcsine"     ? am::arcsine(0)
                                   : am::resolution(0);
  });
}

/// Reads the sizes of one quantity's errors.
struct size_reader {
  quantity_kind kind;
  am::unit value_unit;  ///< in which the quantity's own value is written

  [[nodiscard]] am::tolerance term(std::string_view words) const {
    const auto of = words.find(" of ");  // "0.05 % of 6.3 kPa"
    const auto [number, unit_text] = am::split_quantity(words.substr(0, of));
    am::detail::require_non_negative(number, "the uncertainty");
    const auto fraction = am::find_unit(unit_text);
    if (fraction && fraction->measures == am::dimension::none && fraction->scale != 1 &&
        !kind.percent_is_absolute) {
      if (of != std::string_view::npos && am::detail::trimmed(words.substr(of + 4)) != "reading") {
        return fraction->scale * number * term(words.substr(of + 4)).offset();
      }
      am::detail::require(value_unit.offset == 0,
                          "a percentage of a temperature in °C or °F is ambiguous; give a "
                          "difference, or the value in K");
      return {0, fraction->scale * number};
    }
    am::detail::require(of == std::string_view::npos, "only a percentage can be 'of' a full scale");
    am::detail::require(!unit_text.empty() || value_unit.scale == 1 || number == 0,
                        "the uncertainty needs a unit, since the value is not in SI");
    return unit_text.empty()
               ? number
               : am::unit{kind.measures, am::parse_unit(unit_text, kind.measures).scale}.to_si(
                     number);
  }

  /// A number, or terms joined by " + ".
  [[nodiscard]] am::tolerance sum(const setting& given, double factor) const {
    const std::string whole =
        given.is(kind_of::text) ? given.word() : am::format_exact(given.number());
    return given.guard([&] {
      am::tolerance total;
      for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 3) {
        end = whole.find(" + ", start);
        total = total + term(std::string_view(whole).substr(start, end - start));
      }
      return am::tolerance(factor * total.offset(), factor * total.fraction());
    });
  }

  [[nodiscard]] am::error_size size(const setting& given) const {
    const double factor = given.key() == "resolution" ? 0.5 : 1;
    if (!given.is(kind_of::list)) {
      return sum(given, factor);
    }
    std::vector<am::tolerance_range> ranges;
    for (const auto& range : given.items()) {
      range.allow({"up_to", "limit"});
      ranges.push_back({range["up_to"].in_si(kind.measures), sum(range["limit"], factor)});
    }
    return given.guard([&] { return am::by_range(ranges); });
  }
};

am::unit unit_of(const setting& given, quantity_kind kind) {
  if (const auto* named = given.find("unit")) {
    return named->guard([&] { return am::parse_unit(named->word(), kind.measures); });
  }
  const auto* value = given.find("value");
  if (value == nullptr || !value->is(kind_of::text)) {
    return {};
  }
  return value->guard([&] {
    const auto spelling = am::split_quantity(value->word()).unit_text;
    return spelling.empty() ? am::unit{} : am::parse_unit(spelling, kind.measures);
  });
}

std::string label_of(const setting& given, const std::string& label) {
  return given.has("label") ? given["label"].word() : label;
}

}  // namespace

quantity_reader::quantity_reader(const setting& root) : root_(root) {
  if (const auto* sources = root.find("sources")) {
    for (const auto& source : sources->items(kind_of::table)) {
      source.allow(error_keys({"dof"}));
      const auto* key = source.one_of(error_keys());
      if (key == nullptr) {
        source.fail("a source needs a size, such as bias = \"0.3 mm\"");
      }
      shared_.emplace(source.key(), am::shared(source.key(), source_for(*key, source)));
    }
  }
  if (const auto* block = root.find("correlated")) {
    block->allow({"names", "values", "covariance", "dof"});
    std::vector<std::string> names;
    for (const auto& name : (*block)["names"].items()) {
      names.push_back(name.word());
    }
    const auto& rows = (*block)["covariance"].items();
    auto covariance = am::detail::unset_array(rows.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto row = rows[i].numbers();
      if (row.size() != rows.size()) {
        rows[i].fail("the covariance matrix must be square");
      }
      std::copy(row.begin(), row.end(), am::row_of(covariance, i).begin());
    }
    const auto inputs = block->guard([&] {
      return am::from_covariance(names, (*block)["values"].numbers(), covariance, {dof_of(*block)});
    });
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!correlated_.emplace(names[i], inputs[i]).second) {
        (*block)["names"].fail("'" + names[i] + "' appears twice");
      }
    }
  }
}

std::vector<std::string_view> quantity_reader::root_keys(std::vector<std::string_view> own) {
  own.insert(own.end(), {"sources", "correlated"});
  return own;
}

std::vector<am::error_source> quantity_reader::sources(const setting& given,
                                                       quantity_kind kind) const {
  const size_reader reader{kind, unit_of(given, kind)};
  std::vector<am::error_source> found;
  for (const auto key : error_keys()) {
    if (const auto* size = given.find(key)) {
      found.push_back(source_for(*size, given).with_size(reader.size(*size)));
    }
  }

  if (const auto* names = given.find("shared")) {
    for (const auto& name : names->is(kind_of::list) ? names->items() : std::vector{*names}) {
      const auto source = shared_.find(name.word());
      if (source == shared_.end()) {
        name.fail("there is no table [sources." + name.word() + "]");
      }
      found.push_back(source->second.with_size(
          reader.size(*root_["sources"][name.word()].one_of(error_keys()))));
    }
  }
  return found;
}

am::measured<double> quantity_reader::single(const setting& given, const std::string& label,
                                             quantity_kind kind) const {
  if (!given.is(kind_of::table)) {
    return given.guard([&] { return am::measure(label, given.in_si(kind.measures)); });
  }
  if (const auto* name = given.find("correlated")) {
    given.allow({"correlated"});
    const auto found = correlated_.find(name->word());
    if (found == correlated_.end()) {
      name->fail("'" + name->word() + "' is not among the names of the table [correlated]");
    }
    return found->second;
  }
  if (given.has("column")) {
    given["column"].fail("this quantity cannot come from a column");
  }
  const auto* readings = given.find("readings");
  given.allow(error_keys(readings != nullptr
                             ? std::vector<std::string_view>{"readings", "unit", "of", "student_t",
                                                             "label", "shared", "dof"}
                             : std::vector<std::string_view>{"value", "readings", "column", "unit",
                                                             "label", "shared", "dof"}));
  const auto unit = unit_of(given, kind);
  const auto in_si = [&](const setting& value) {
    if (value.is(kind_of::text) && given.has("unit")) {
      value.fail("with the key 'unit', give a plain number");
    }
    return value.is(kind_of::text) ? value.in_si(kind.measures) : unit.to_si(value.number());
  };
  if (readings == nullptr) {
    return given.guard([&] {
      return am::measure(label_of(given, label), in_si(given["value"]), sources(given, kind));
    });
  }
  std::vector<double> values;
  for (const auto& reading : readings->items()) {
    values.push_back(in_si(reading));
  }
  const am::readings_options options{
      given.choose<am::scatter_of>(
          "of", {{"mean", am::scatter_of::mean}, {"one_reading", am::scatter_of::one_reading}}),
      given.flag("student_t") ? am::small_sample::student_t : am::small_sample::large_sample_rule,
      sources(given, kind)};
  return given.guard([&] { return am::from_readings(label_of(given, label), values, options); });
}

am::measured<double> quantity_reader::positive(const setting& given, const std::string& label,
                                               quantity_kind kind) const {
  auto quantity = single(given, label, kind);
  given.guard([&] { am::detail::require_positive(quantity, "the ", label, ", in SI,"); });
  return quantity;
}

am::measured<double> quantity_reader::optional(const setting& table, std::string_view key,
                                               quantity_kind kind, double fallback) const {
  return table.has(key) ? single(table[key], std::string(key), kind) : fallback;
}

am::array_1d quantity_reader::column(const setting& given, quantity_kind kind,
                                     const am::record* log) {
  given.allow(error_keys({"column", "unit", "label", "shared", "dof"}));
  if (log == nullptr) {
    given["column"].fail("a column needs a table of readings, given after this file");
  }
  return log->in_si(given["column"].word(), kind.measures,
                    given.has("unit") ? given["unit"].word() : "");
}

am::per_row quantity_reader::rows(const setting& given, quantity_kind kind,
                                  const am::record* log) const {
  if (!given.has("column")) {
    return single(given, given.key(), kind);
  }
  const auto values = column(given, kind, log);
  return given.guard(
      [&] { return am::measure_rows(label_of(given, given.key()), values, sources(given, kind)); });
}

std::string toml_string(const std::string& words) {
  return '"' +
         am::detail::replaced(am::detail::replaced(am::single_line(words), "\\", "\\\\"), "\"",
                              "\\\"") +
         '"';
}

std::string correlated_toml(const std::vector<am::named_quantity>& quantities) {
  const auto list = [&](const auto& element) {
    std::string joined;
    for (const auto& each : quantities) {
      joined += (joined.empty() ? "" : ", ") + element(each);
    }
    return "[" + joined + "]";
  };
  std::string toml =
      "[correlated]  # in SI\nnames = " +
      list([](const auto& each) { return toml_string(each.name); }) + "\nvalues = " +
      list([](const auto& each) { return am::format_number(each.quantity.value(), 17); }) +
      "\ncovariance = [\n";
  double dof = am::infinite_dof;
  for (const auto& row : quantities) {
    toml += "  " + list([&](const auto& each) {
              return am::format_number(am::covariance(row.quantity, each.quantity), 17);
            }) +
            ",\n";
    dof = std::min(dof, row.quantity.dof());
  }
  return toml + "]\n" + (dof < 1e6 ? text("dof = ", dof, '\n') : "");
}

}  // namespace cli
