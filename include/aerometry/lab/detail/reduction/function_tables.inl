#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/function_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/lookup.hpp>
#include <aerometry/probes/hot_wire.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE calibration_column::calibration_column(const setting& given,
                                                        const setting& section, test_setup& setup,
                                                        const std::optional<si_dimension>& needed) {
  const auto& file = setup.files.table(section["file"]);
  if (given.is(setting::kind::table)) {
    given.allow(column_keys({"column", "label"}));
  }
  const auto column = values_named_by(given, file, needed);
  setup.out.warn(column.doubts);
  name = own_label(given, column.name);
  measures = column.measures;
  if (needed && !measures) {
    given.fail(text("column '", column.name, "' has no unit; write { column = \"", column.name,
                    "\", unit = ... }"));
  }
  if (const auto index = file.find(column.name)) {
    setup.out.warn(faults_in(file, *index, rows_are::separate));
  }
  const quantity_kind kind = measures.value_or(si_dimension());
  const auto common = setup.read.common_sources(given, kind, column.conversion);
  const row_errors varying(given, kind, column.conversion, &file);
  const auto [first, count] = rows_in(section, file);
  for (std::size_t row = first; row < first + count; ++row) {
    given.guard([&] {
      require(std::isfinite(column.numbers[row]), coded("missing_cell"), "'", column.name,
              "' has no number in row ", row + 1, " of ", file.source);
      auto sources = common;
      varying.add_to(sources, row);
      const double value = column.conversion.to_si(column.numbers[row]);
      values.push_back(sources.empty() ? value : measure(name, value, sources));
    });
  }
}

AEROMETRY_INLINE test_function function_of(const std::shared_ptr<const calibration>& fitted,
                                           std::size_t output) {
  const auto nominal = [=](auto x) { return fitted->nominal(x, output); };
  test_function function{nominal, nominal, [=](auto x) { return fitted->error_at(x, output); }};
  function.on_rows = [=](auto x, auto y) { fitted->nominal(x, y, output); };
  if (output == 0) {
    function.covers = [=](auto x) { return fitted->covers(x); };
  }
  return function;
}

AEROMETRY_INLINE curve_model read_curve_model(const setting& section) {
  const auto formula = section["model"].guard([&] { return expression(section["model"].word()); });
  std::vector<std::string> parameters;
  std::vector<si_dimension> measures;
  std::vector<double> guess;
  for (const auto* each : entries_of(&section["parameters"])) {
    if (std::ranges::find(formula.names(), each->key()) == formula.names().end()) {
      each->fail("the model does not use this parameter");
    }
    parameters.push_back(each->key());
    measures.push_back(
        each->guard([&] { return parse_compound_unit(unit_written_in(each)).measures; }));
    guess.push_back(quantity_kind(measures.back()).in_si(*each));
  }

  std::vector<std::string> predictors;
  std::vector<std::size_t> places;  // of each name, among the parameters and then the predictors
  for (const auto& name : formula.names()) {
    const auto k =
        static_cast<std::size_t>(std::ranges::find(parameters, name) - parameters.begin());
    places.push_back(k < parameters.size() ? k : k + predictors.size());
    if (k == parameters.size()) {
      predictors.push_back(name);
    }
  }
  const auto equation = [formula, places]<class T>(std::span<const T> x, std::span<const T> p,
                                                   const T& misfit) {
    return misfit + formula.evaluate_with<T>([&](std::size_t name) -> const T& {
      return places[name] < p.size() ? p[places[name]] : x[places[name] - p.size()];
    });
  };
  return {predictors, parameters, measures, {equation, guess}};
}

/// Reads one calibration, and tells of it.
class calibration_reader {
 public:
  calibration_reader(const setting& given, test_setup& setup)
      : given_(given), out_(setup.out), y_(given["y"], given, setup) {
    for (const auto& each : one_or_more(given["x"])) {
      x_.emplace_back(each, given, setup);
    }
  }

  [[nodiscard]] test_function read() {
    const bool is_named = given_.has("model") || !given_.has("degree");
    const auto model = is_named ? folded(given_["model"].word()) : "polynomial";
    if (given_.has("degree") && model != "polynomial") {
      given_["degree"].fail("only a polynomial has a degree");
    }
    auto function = model == "polynomial" ? polynomial()
                    : model == "king"     ? king()
                                          : of_expression();
    std::ranges::transform(x_, std::back_inserter(function.takes), &calibration_column::measures);
    function.gives = y_.measures.value_or(si_dimension());
    tell_of(function);
    return function;
  }

 private:
  template <std::invocable Fit>
  [[nodiscard]] test_function fitted_by(const Fit& fit,
                                        const std::vector<std::string>& parameters = {}) {
    const auto fitted = std::make_shared<const calibration>(given_.guard(fit));
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      coefficients_ +=
          text(k == 0 ? " In SI, " : ", ", parameters[k], " = ",
               summary_of(fitted->coefficients()[k]), k + 1 == parameters.size() ? "." : "");
    }
    return function_of(fitted, 0);
  }

  [[nodiscard]] test_function polynomial() {
    given_.allow({"file", "rows", "x", "y", "model", "degree"});
    std::vector<measured_numbers> x;
    std::ranges::transform(x_, std::back_inserter(x), &calibration_column::values);
    return fitted_by([&] {
      return calibrate_polynomial(given_.key(), x, {y_.values}, count_in(given_["degree"], 1));
    });
  }

  [[nodiscard]] test_function king() {
    given_.allow({"file", "rows", "x", "y", "model"});
    if (x_.size() != 1) {
      given_["x"].fail("King's law takes the voltage alone");
    }
    for (std::size_t i = y_.values.size(); i-- > 0;) {
      if (y_.values[i] == 0) {
        out_.say(text("The calibration ", given_.key(),
                      " leaves out its point at no speed, where King's law does not hold."),
                 report_part::details);
        for (auto* column : {&y_.values, &x_[0].values}) {
          column->erase(column->begin() + static_cast<std::ptrdiff_t>(i));
        }
      }
    }
    return fitted_by([&] { return calibrate_king(given_.key(), x_[0].values, y_.values); },
                     {"A", "B", "n"});
  }

  [[nodiscard]] test_function of_expression() {
    given_.allow({"file", "rows", "x", "y", "model", "parameters"});
    if (!given_.has("parameters")) {
      given_["model"].fail(
          R"(it must be "king", "polynomial" with a degree, or an expression with its 'parameters')");
    }
    auto model = read_curve_model(given_);
    std::vector<std::size_t> order;  // of the function's arguments, as the model has them
    for (const auto& name : model.predictors) {
      order.push_back(static_cast<std::size_t>(
          std::ranges::find(x_, name, &calibration_column::name) - x_.begin()));
      if (order.back() == x_.size()) {
        given_["model"].fail(
            text("'", name, "' is no parameter, and neither the name nor the label of an x"));
      }
    }
    const auto reordered = [order, law = model.law]<class T>(
                               std::span<const T> x, std::span<const T> p, const T& misfit) {
      small_vector<T, max_predictors> arranged;
      std::ranges::for_each(order, [&](std::size_t k) { arranged.push_back(x[k]); });
      return law.template on<T>()({arranged.data(), arranged.size()}, p, misfit);
    };
    std::vector<measured_numbers> x;
    std::ranges::transform(x_, std::back_inserter(x), &calibration_column::values);
    return fitted_by(
        [&] {
          return calibration(given_.key(), {reordered, model.law.guess}, x, {y_.values});
        },
        model.parameters);
  }

  void tell_of(const test_function& function) const {
    const auto y = values_of(y_.values);
    std::vector<double> fitted;
    double squares = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
      std::vector<double> at;
      std::ranges::for_each(x_, [&](const auto& each) { at.push_back(each.values[i].value()); });
      squares += square(y[i] - fitted.emplace_back(function.on_numbers(at)));
    }
    const auto unit = function.gives.unit_text();
    out_.say(text("The calibration ", given_.key(), " fits ", y.size(), " points to ",
                  format_number(std::sqrt(squares / static_cast<double>(y.size())), 2),
                  unit.empty() ? "" : " ", unit, " RMS.", coefficients_),
             report_part::details);
    if (out_.wants_plots()) {
      add_fit_plots("calibration " + given_.key(),
                    x_.size() == 1 ? x_[0].heading() : axis{"fitted " + y_.heading().label},
                    y_.heading(), x_.size() == 1 ? values_of(x_[0].values) : fitted, y, fitted,
                    out_.page(report_part::details));
    }
  }

  const setting& given_;
  job_writer& out_;
  calibration_column y_;
  std::vector<calibration_column> x_;
  std::string coefficients_;
};

[[nodiscard]] inline test_function read_table(const setting& given, test_setup& setup) {
  given.allow({"file", "rows", "x", "y"});
  const calibration_column x(given["x"], given, setup);
  const calibration_column y(given["y"], given, setup);
  const auto table =
      given.guard([&] { return lookup_table(values_of(x.values), values_of(y.values)); });
  const auto nominal = [table](auto at) { return table(at[0]); };
  const auto error = [places = measured_numbers(to_measured_array(x.values)),
                      entries = measured_numbers(to_measured_array(y.values))](auto at) {
    return variation(interpolate(places, entries, at[0]));
  };
  return {.on_numbers = nominal,
          .on_measured = nominal,
          .error = error,
          .takes = {x.measures},
          .gives = y.measures.value_or(si_dimension())};
}

AEROMETRY_INLINE void read_function_tables(const setting& root, test_setup& setup) {
  for (const auto* each : entries_of(root.find("calibrations"))) {
    require_name(*each, each->key());
    setup.model.define(*each, calibration_reader(*each, setup).read());
  }
  for (const auto* each : entries_of(root.find("tables"))) {
    require_name(*each, each->key());
    setup.model.define(*each, read_table(*each, setup));
  }
}

}  // namespace aerometry::lab::detail
