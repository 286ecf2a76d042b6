// aerometry tunnel

#include "files.hpp"
#include "gas_names.hpp"
#include "quantities.hpp"

#include <aerometry/shock_tunnel.hpp>
#include <aerometry/uncertainty/linearity.hpp>

namespace cli {
namespace {

using am::dimension;
using quantity = am::measured<double>;

am::nozzle_contour read_contour(const setting& given) {
  given.allow({"throat_diameter", "half_angle", "contour"});
  if (const auto* contour = given.find("contour")) {
    given.allow({"contour"});
    std::vector<am::contour_point> points;
    for (const auto& point : contour->items()) {
      if (point.items().size() != 2) {
        point.fail("a point is [position, diameter]");
      }
      points.push_back(
          {point.items()[0].in_si(dimension::length), point.items()[1].in_si(dimension::length)});
    }
    return contour->guard([&] { return am::nozzle_contour(points); });
  }
  return given.guard([&] {
    return am::nozzle_contour(am::conical_nozzle{given["throat_diameter"].in_si(dimension::length),
                                                 given["half_angle"].in_si(dimension::angle)});
  });
}

am::tunnel_model read_model(const setting& root, output& out) {
  am::tunnel_model model;
  if (const auto* mixture = root.find("gas");
      mixture != nullptr && mixture->is(setting::kind::table)) {
    std::map<std::string, double> fractions;
    double sum = 0;
    for (const auto& part : mixture->items(setting::kind::table)) {
      sum += fractions[part.key()] = part.in_si(dimension::none);
    }
    if (std::abs(sum - 1) > 0.002 && std::abs(sum - 100) > 0.2) {
      out.warn({text("The parts of the gas sum to ", sum, ", and are scaled to mole fractions.")});
    }
    model.test_gas = mixture->guard([&] { return am::gas_mixture(fractions); });
  } else {
    model.test_gas = root.choose("gas", gas_names());
  }
  using enum am::nozzle_model;
  model.nozzle = root.choose<am::nozzle_model>(
      "nozzle_model",
      {{"equilibrium", equilibrium}, {"frozen", frozen}, {"finite-rate", finite_rate}});
  using enum am::rate_set;
  model.rates = root.choose<am::rate_set>(
      "rates", {{"park1993", park1993}, {"park2001", park2001}, {"gupta1990", gupta1990}});
  if (root.has("nozzle")) {
    model.contour = read_contour(root["nozzle"]);
  }
  if (model.nozzle != finite_rate && (root.has("nozzle") || root.has("rates"))) {
    out.warn({"The nozzle's shape and the rates are used only by nozzle_model = \"finite-rate\"."});
  }
  if (root.has("pitot_coefficient")) {
    model.pitot_coefficient = root["pitot_coefficient"].number();
  }
  model.allow_cold_exit = root.flag("allow_cold_exit");
  return model;
}

/// One of a shot's five inputs: the same for every shot, or from a column of the campaign.
class shot_input {
 public:
  shot_input(const setting& given, dimension measures, const quantity_reader& read,
             const am::record* campaign, output& out)
      : key(given.key()) {
    if (given.has("column")) {
      readings_ = quantity_reader::column(given, measures, campaign);
      sources_ = read.sources(given, measures);
    } else if (given.has("stations") && key == "shock_speed") {
      fixed_ = am::as_input(key, from_stations(given, read, out));
    } else if (given.has("gauges")) {
      fixed_ = am::as_input(key, from_gauges(given, measures, read, out));
    } else {
      fixed_ = read.positive(given, key, measures);
    }
  }

  [[nodiscard]] bool varies() const { return !fixed_; }
  [[nodiscard]] quantity at(std::size_t shot) const {
    am::detail::require(fixed_ || !std::isnan(readings_(shot)), "its ", key, " is missing");
    return fixed_ ? *fixed_ : am::measure(key, readings_(shot), sources_);
  }

  std::string key;

 private:
  static quantity from_stations(const setting& given, const quantity_reader& read, output& out) {
    given.allow({"stations", "attenuation"});
    std::vector<am::timing_station> stations;
    for (const auto& station : given["stations"].items()) {
      station.allow({"position", "arrival"});
      stations.push_back({read.single(station["position"], "position", dimension::length),
                          read.single(station["arrival"], "arrival", dimension::time)});
    }
    const auto timing = given.guard([&] {
      return am::shock_speed_from(stations,
                                  given.has("attenuation")
                                      ? std::optional(given["attenuation"].in_si(dimension::none))
                                      : std::nullopt);
    });
    std::string speeds;
    for (const auto& speed : timing.intervals) {
      speeds += text(speeds.empty() ? "" : ", ", std::round(speed.value()));
    }
    out.say("Shock speeds between the stations: " + speeds + " m/s; taken as " +
            am::to_string(timing.speed) + " m/s.");
    return timing.speed;
  }

  static quantity from_gauges(const setting& given, dimension measures, const quantity_reader& read,
                              output& out) {
    given.allow({"gauges"});
    const auto& gauges = given["gauges"].items();
    if (gauges.size() != 2) {
      given["gauges"].fail("expected two gauges");
    }
    const auto result = am::mean_of_gauges(read.positive(gauges[0], "first gauge", measures),
                                           read.positive(gauges[1], "second gauge", measures));
    out.warn(result.warnings, given.key() + ": ");
    return result.mean;
  }

  std::optional<quantity> fixed_;
  am::array_1d readings_;
  std::vector<am::error_source> sources_;
};

struct analysed_shot {
  am::measured_list inputs;
  std::vector<am::named_quantity> results;
  am::warning_list warnings;
};

class tunnel_analysis {
 public:
  tunnel_analysis(const setting& root, const am::record* campaign, output& out)
      : model_(read_model(root, out)), code_uncertainty_(root.flag("code_uncertainty")) {
    const quantity_reader read(root);
    const auto* end = root.one_of({"pitot_pressure", "area_ratio"});
    by_area_ = end != nullptr && end->key() == "area_ratio";
    for (const auto& [key, measures] : {std::pair{"fill_pressure", dimension::pressure},
                                        {"fill_temperature", dimension::temperature},
                                        {"shock_speed", dimension::speed},
                                        {"supply_pressure", dimension::pressure},
                                        {by_area_ ? "area_ratio" : "pitot_pressure",
                                         by_area_ ? dimension::none : dimension::pressure}}) {
      inputs.emplace_back(root[key], measures, read, campaign, out);
    }
    if (const auto* given = root.find("cone")) {
      given->allow({"half_angle", "length", "wall_temperature"});
      cone_ = {read.positive((*given)["half_angle"], "cone half_angle", dimension::angle),
               read.positive((*given)["length"], "cone length", dimension::length),
               read.optional(*given, "wall_temperature", dimension::temperature, 300)};
    }
  }

  [[nodiscard]] analysed_shot analyse(std::size_t row) const {
    analysed_shot shot;
    for (const auto& input : inputs) {
      shot.inputs.push_back(input.at(row));
    }
    const auto conditions = conditions_of(shot.inputs, model_);
    shot.results = am::named_results(conditions, code_uncertainty_);
    if (cone_) {
      const auto code =
          code_uncertainty_ ? am::code_error("cone_drag", am::momentum_flux_code_limit) : 1.0;
      shot.results.push_back(
          {"cone_drag", am::cone_drag(conditions.exit, *cone_).drag() * code, "N"});
    }
    for (const auto& kind : model_.test_gas.all_species()) {
      if (const auto fraction = conditions.exit.mass_fraction(model_.test_gas, kind.name);
          fraction > 1e-6) {
        shot.results.push_back({"mass_fraction_" + kind.name, fraction});
      }
    }
    shot.warnings = conditions.warnings;
    auto lenient = model_;  // an input's limit may reach just below the fits
    lenient.allow_cold_exit = true;
    const auto main_results = [&](const std::vector<double>& x) {
      const auto c = conditions_of(x, lenient);
      return std::array{c.supply.temperature, c.exit.temperature, c.exit.pressure,
                        c.exit.density,       c.exit.speed,       c.exit.mach_number()};
    };
    am::merge_warnings(shot.warnings, am::check_linearity(main_results, shot.inputs).warnings);
    return shot;
  }

  std::vector<shot_input> inputs;

 private:
  template <class T>
  [[nodiscard]] am::tunnel_conditions<T> conditions_of(const std::vector<T>& x,
                                                       const am::tunnel_model& model) const {
    am::shot<T> shot{x[0], x[1], x[2], x[3]};
    (by_area_ ? shot.area_ratio : shot.pitot_pressure) = x[4];
    return am::test_conditions(shot, model);
  }

  am::tunnel_model model_;
  bool code_uncertainty_;
  bool by_area_ = false;
  std::optional<am::sharp_cone<quantity>> cone_;
};

/// `lead` are cells that start each row.
void add_rows(am::table& table, const analysed_shot& shot, const std::vector<am::cell>& lead) {
  for (const auto& [name, result, unit] : shot.results) {
    auto row = lead;
    row.insert(row.end(), {name, result.value(), result.expanded_uncertainty()});
    for (const auto& input : shot.inputs) {
      row.emplace_back(am::relative_sensitivity(result, input));
    }
    row.emplace_back(unit);
    table.add_row(row);
  }
}

am::table rounded(am::table table, double step) {
  for (auto& row : table.rows) {
    for (auto& content : row) {
      if (auto* number = std::get_if<double>(&content)) {
        *number = std::round(*number / step) * step;
      }
    }
  }
  return table;
}

/// The results of Mee's Table 2.
std::vector<am::named_quantity> main_results(const analysed_shot& shot) {
  return {shot.results.begin(), shot.results.begin() + 8};
}

void show_shot(const analysed_shot& shot, output& out) {
  out.show(readable_table(shot.results));
  out.say("Sensitivities, d ln(result) / d ln(input):");
  out.show(rounded(am::sensitivity_table(main_results(shot), shot.inputs), 1e-3));
  out.say("Contributions to U95, in % of the result; the total includes any error of the code:");
  out.show(rounded(
      am::sensitivity_table(main_results(shot), shot.inputs, am::sensitivity_kind::contribution),
      0.1));
  for (const auto& [name, result, unit] : shot.results) {
    if (name == "static_pressure") {
      out.show(with_unit("Budget of " + name, unit), am::budget(result));
    } else if (am::detail::is_one_of(
                   name, {"static_temperature", "static_density", "flow_speed", "cone_drag"}) &&
               result.standard_uncertainty() > 0) {
      out.page().add(with_unit("Budget of " + name, unit), am::budget(result));
    }
  }
}

/// Each main result over the shots, and its repeatability as in Mee's Table A1.
void show_campaign(const std::vector<double>& numbers,
                   const std::vector<std::vector<am::named_quantity>>& shots, output& out) {
  am::table each{{"shot"}, std::vector<std::vector<am::cell>>(shots.size())};
  am::table repeatability{{"quantity", "mean", "deviation %", "95 % interval of one shot %"}};
  std::vector<am::plot> plots;
  for (std::size_t i = 0; i < shots.size(); ++i) {
    each.rows[i].emplace_back(numbers[i]);
  }
  for (std::size_t j = 0; j + 1 < shots[0].size(); ++j) {
    const auto name = am::detail::replaced(shots[0][j].name, "_", " ");
    const auto label = with_unit(name, shots[0][j].unit);
    each.columns.push_back(label);
    std::vector<double> values;
    std::array<std::vector<double>, 2> ends;
    for (std::size_t i = 0; i < shots.size(); ++i) {
      const auto& result = shots[i][j].quantity;
      each.rows[i].emplace_back(am::to_string(result));
      values.push_back(result.value());
      ends[0].push_back(result.value() - result.expanded_uncertainty());
      ends[1].push_back(result.value() + result.expanded_uncertainty());
    }
    plots.push_back(am::plot(name, {"Shot"}, {label})
                        .line("shots", numbers, values, am::stroke::points)
                        .band("95 % band", numbers, ends[0], ends[1]));
    if (shots.size() > 1) {
      const auto sample = am::statistics(values);
      repeatability.add_row(
          {label, sample.mean,
           am::round_to_digits(100 * sample.standard_deviation / sample.mean, 2),
           am::round_to_digits(100 * am::from_survey(label, values).precision_limit() / sample.mean,
                               2)});
    }
  }
  out.show(each);
  if (shots.size() > 1) {
    out.say("Shot to shot, if these are repeats of one condition:");
    out.show(repeatability);
  }
  for (const auto& figure : plots) {
    out.page().add(figure);
  }
}

void run_campaign(const tunnel_analysis& analysis, const am::record& campaign, am::table& table,
                  output& out) {
  table.columns.insert(table.columns.begin(), "shot");
  const auto number_column = campaign.find("shot");
  const auto progress = output::progress("shots");
  std::vector<double> numbers;
  std::vector<std::vector<am::named_quantity>> solved;
  for (std::size_t row = 0; row < campaign.length(); ++row) {
    const double given = number_column ? campaign.samples(*number_column, row) : std::nan("");
    const double number = std::isnan(given) ? static_cast<double>(row + 1) : given;
    if (number_column && std::isnan(given)) {
      out.warn(
          {text("Row ", row + 1, " has no shot number, and is listed as shot ", row + 1, ".")});
    }
    const auto name = "Shot " + am::format_exact(number);
    try {
      const auto shot = about_file(name + " is left out", [&] { return analysis.analyse(row); });
      out.warn(shot.warnings, name + ": ");
      add_rows(table, shot, {number});
      numbers.push_back(number);
      solved.push_back(main_results(shot));
    } catch (const am::file_error& error) {
      out.warn({error.what()});
    }
    progress(static_cast<double>(row + 1) / static_cast<double>(campaign.length()));
  }
  if (solved.empty()) {
    am::detail::fail<am::file_error>(campaign.source, ": no shot could be analysed");
  }
  out.say(text(solved.size(), " of ", campaign.length(), " shots were analysed."));
  show_campaign(numbers, solved, out);
}

}  // namespace

void run_tunnel(const common_arguments& common) {
  output out(common,
             "Test conditions of " + (common.record.empty() ? common.settings : common.record));
  const auto root = setting::load(common.settings, out);
  root.allow(quantity_reader::root_keys({"gas", "nozzle_model", "fill_pressure", "fill_temperature",
                                         "shock_speed", "supply_pressure", "pitot_pressure",
                                         "area_ratio", "nozzle", "rates", "pitot_coefficient",
                                         "allow_cold_exit", "code_uncertainty", "cone"}));
  auto reading = common.reading;
  reading.missing =
      reading.missing == am::missing_cells::refuse ? am::missing_cells::keep : reading.missing;
  const auto campaign =
      common.record.empty() ? std::nullopt : std::optional(load_table(common.record, reading, out));
  const tunnel_analysis analysis(root, campaign ? &*campaign : nullptr, out);
  am::table table{{"quantity", "value", "u95"}};
  for (const auto& input : analysis.inputs) {
    table.columns.push_back("s_" + input.key);
  }
  table.columns.emplace_back("unit");
  if (campaign) {
    if (std::none_of(analysis.inputs.begin(), analysis.inputs.end(),
                     [](const auto& input) { return input.varies(); })) {
      root.fail("no input names a column of " + common.record +
                "; write, for example, shock_speed = { column = \"Us\" }");
    }
    run_campaign(analysis, *campaign, table, out);
  } else {
    const auto shot = root.guard([&] { return analysis.analyse(0); });
    out.warn(shot.warnings);
    show_shot(shot, out);
    add_rows(table, shot, {});
  }
  out.finish(table);
}

}  // namespace cli
