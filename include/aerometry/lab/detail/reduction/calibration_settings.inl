#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/calibration_settings.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <iterator>
#include <numeric>
#include <optional>
#include <tuple>

namespace aerometry::lab::detail {

/// The place of a name, in another case if need be; the size of the list if it is not there.
[[nodiscard]] inline std::size_t index_among(const std::vector<std::string>& names,
                                             const std::string& name) {
  const auto exact = std::ranges::find(names, name);
  return static_cast<std::size_t>(
      (exact != names.end() ? exact : std::ranges::find(names, folded(name), folded)) -
      names.begin());
}

/// "B1", "B1*B2", "B1^2", "|X|" or "abs(X)*Y".
[[nodiscard]] inline balance_term parse_term(const std::string& written,
                                             const std::vector<std::string>& names) {
  balance_term term;
  for (auto factor : split_cells(written, '*')) {
    const bool powered = factor.ends_with("^2") || factor.ends_with("^3");
    const std::size_t power = !powered ? 1 : factor.back() == '2' ? 2 : 3;
    factor.resize(factor.size() - (powered ? 2 : 0));
    const std::size_t opening =
        factor.size() > 2 && factor.starts_with('|') && factor.ends_with('|') ? 1
        : factor.starts_with("abs(") && factor.ends_with(')')                 ? 4
                                                                              : 0;
    const std::size_t found = index_among(
        names, opening > 0 ? factor.substr(opening, factor.size() - opening - 1) : factor);
    require(
        found<names.size(), "the term '", written, "' is no product of ", names[0], names.size()> 1
            ? text(" to ", names.back())
            : "",
        "; a direct calibration has terms of the readings, and an iterative one of the loads");
    term.insert(term.end(), power, {found, opening > 0});
  }
  return term;
}

[[nodiscard]] inline std::vector<balance_term> read_terms(const setting& given,
                                                          const std::vector<std::string>& names) {
  const auto* listed = given.find("terms");
  if (listed == nullptr || !listed->is(setting::kind::list)) {
    using enum balance_model;
    return balance_terms(
        names.size(),
        given.choose<balance_model>(
            "terms", {{"linear", linear}, {"quadratic", quadratic}, {"absolute", absolute}}));
  }
  constexpr std::size_t most_terms = 96;  // AIAA R-091's whole model
  if (listed->items().size() > most_terms) {
    listed->fail(text("a calibration may have ", most_terms, " terms"));
  }
  std::vector<balance_term> terms;
  for (const auto& each : listed->items()) {
    terms.push_back(each.guard([&] { return parse_term(each.word(), names); }));
  }
  return terms;
}

/// The row of each name in a table. Rows of a text file that hold their names may be in any order.
[[nodiscard]] inline std::vector<std::size_t> rows_named(const std::vector<std::string>& names,
                                                         const record& from, job_writer& out) {
  require(from.length() == names.size(), from.source, " has ", from.length(), " rows for ",
          names.size(), " components");
  std::vector<std::string> labels;
  std::ignore = find_line(out.file_named(from.source), [&](const cell_list& cells, std::size_t) {
    const auto label = std::ranges::find_if(
        cells, [](const auto& each) { return !each.empty() && !is_any_number(each); });
    if (label != cells.end() && static_cast<std::size_t>(std::ranges::count_if(
                                    cells, is_any_number)) == from.channels.size()) {
      labels.push_back(*label);
    }
    return false;
  });
  std::vector<std::size_t> rows(names.size());
  std::iota(rows.begin(), rows.end(), 0);
  if (labels.size() < names.size()) {
    if (!from.left_out.empty()) {
      out.warn(warning("rows_taken_in_order", "The rows of ", from.source,
                       " are taken in order, whatever their labels."));
    }
    return rows;
  }
  labels.erase(labels.begin(), labels.end() - static_cast<std::ptrdiff_t>(names.size()));
  for (std::size_t i = 0; i < names.size(); ++i) {
    rows[i] = index_among(labels, names[i]);
    require(rows[i] < names.size(), from.source, " has no row '", names[i],
            "'; a direct calibration has one for each load, and an iterative one for each reading");
  }
  return rows;
}

/// A matrix that is written out, or a file with a column for each term.
[[nodiscard]] inline balance_calibration<double> read_matrix(const setting& matrix,
                                                             const setting& given,
                                                             const balance_names& names,
                                                             test_setup& setup) {
  std::ignore = given["form"];
  balance_calibration<double> read{given.choose<calibration_form>(
      "form", {{"direct", calibration_form::direct}, {"iterative", calibration_form::iterative}})};
  const bool direct = read.form == calibration_form::direct;
  const auto& variables = direct ? names.readings : names.loads;
  matrix.guard([&] {
    if (matrix.is(setting::kind::list)) {
      read.terms = read_terms(given, variables);
      std::ranges::transform(matrix.items(), std::back_inserter(read.coefficients),
                             &setting::numbers);
      require(read.size() == variables.size(), "there are ", read.size(), " rows for ",
              variables.size(), " components");
    } else {
      const auto& from = setup.files.table(matrix);
      for (const auto& column : from.channels) {
        require_whole(from, read.terms.size());
        read.terms.push_back(parse_term(
            column.heading.starts_with("abs") ? column.heading : column.name, variables));
      }
      for (const std::size_t row :
           rows_named(direct ? names.loads : names.readings, from, setup.out)) {
        auto& kept = read.coefficients.emplace_back();
        for (std::size_t k = 0; k < from.channels.size(); ++k) {
          kept.push_back(from.samples(k, row));
        }
      }
    }
    read.validate();
  });
  // To loads in SI.
  for (std::size_t i = 0; i < read.size(); ++i) {
    for (std::size_t k = 0; k < read.terms.size(); ++k) {
      read.coefficients[i][k] *=
          direct ? names.load_units[i] : 1 / term_value(read.terms[k], names.load_units);
    }
  }
  return read;
}

[[nodiscard]] inline balance_fit fit_loadings(const setting& given, const balance_names& names,
                                              test_setup& setup) {
  given.allow({"loadings", "terms"});
  const auto& from = setup.files.table(given["loadings"]);
  balance_loadings loadings{{}, {}, names.loads};
  for (std::size_t i = 0; i < names.loads.size(); ++i) {
    require_whole(from, from.index_of(names.loads[i]));
    require_whole(from, from.index_of(names.readings[i]));
    const auto& header = from.channels[from.index_of(names.loads[i])].unit;
    const double scale = header.empty() ? names.load_units[i] : given.guard([&] {
      return quantity_kind(names.load_dimensions[i]).unit_named(header).scale;
    });
    log_column reading(names.readings[i], "", {}, {});
    reading.bind(setup.logs);
    std::ignore = reading.in(from);  // which checks its unit
    const auto loads = scaled(from[names.loads[i]], scale);
    loadings.loads.emplace_back(loads.begin(), loads.end());
    loadings.readings.emplace_back(from[names.readings[i]].begin(), from[names.readings[i]].end());
  }
  auto fit = given.guard([&] { return fit_balance(loadings, read_terms(given, names.loads)); });
  table scatter{{"reading", "scatter about the fitted calibration"}};
  for (std::size_t i = 0; i < fit.scatter.size(); ++i) {
    scatter.add_row({names.readings[i], round_to_digits(fit.scatter[i], 3)});
  }
  setup.out.show(scatter, report_part::details);
  for (std::size_t i = 0; i < fit.residuals.size() && setup.out.wants_plots(); ++i) {
    setup.out.page(report_part::details)
        .add(residual_plot("Residuals of the calibration of " + names.readings[i], {"Loading"},
                           axis_of(from.channels[from.index_of(names.readings[i])]),
                           evenly_spaced(1, static_cast<double>(from.length()), from.length()),
                           fit.residuals[i]));
  }
  return fit;
}

AEROMETRY_INLINE balance_fit read_calibration(const setting& given, const balance_names& names,
                                              test_setup& setup) {
  if (given.has("loadings")) {
    return fit_loadings(given, names, setup);
  }
  given.allow({"matrix", "form", "terms", "u95", "loadings"});
  const auto values = read_matrix(given["matrix"], given, names, setup);
  std::optional<balance_calibration<double>> limits;
  if (const auto* stated = given.find("u95")) {
    limits = read_matrix(*stated, given, names, setup);
    if (limits->terms != values.terms) {
      stated->fail("its terms are not those of the matrix");
    }
  }
  balance_fit read{{values.form, values.terms}, {}, 0, {}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    auto& row = read.calibration.coefficients.emplace_back(values.coefficients[i].begin(),
                                                           values.coefficients[i].end());
    for (std::size_t k = 0; limits && k < row.size(); ++k) {
      if (const double limit = limits->coefficients[i][k]; limit != 0) {
        row[k] = given["u95"].guard([&] {
          return grouped(measure("a coefficient", row[k].value(), bias(limit)),
                         "balance calibration");
        });
      }
    }
  }
  return read;
}

}  // namespace aerometry::lab::detail
