// aerometry velocity

#include "files.hpp"
#include "quantities.hpp"

#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/velocity.hpp>

namespace cli {
namespace {

using am::dimension;

std::vector<std::string_view> flow_keys(std::vector<std::string_view> more) {
  more.insert(more.begin(), {"dynamic_pressure", "atmospheric_pressure", "temperature",
                             "relative_humidity", "static_depression", "total_depression"});
  return more;
}

/// Sets the inputs that a table gives, and leaves the others.
void read_flow(am::velocity_inputs& inputs, const setting& table, const quantity_reader& read,
               const am::record* log, const std::string& prefix) {
  const auto set = [&](const char* key, quantity_kind kind, auto& target) {
    if (const auto* given = table.find(key)) {
      target = given->has("column") ? read.rows(*given, kind, log)
                                    : am::per_row(read.single(*given, prefix + key, kind));
    }
  };
  set("dynamic_pressure", dimension::pressure, inputs.dynamic_pressure);
  set("atmospheric_pressure", dimension::pressure, inputs.atmospheric_pressure);
  set("temperature", dimension::temperature, inputs.temperature);
  set("relative_humidity", {dimension::none, true}, inputs.relative_humidity);
  set("static_depression", dimension::pressure, inputs.static_depression);
  set("total_depression", dimension::pressure, inputs.total_depression);
  if (table.has("total_depression") && !table.has("static_depression")) {
    table["total_depression"].fail(
        "it needs static_depression too, to make the three pressures redundant");
  }
}

am::per_row read_field_factor(const setting& root, const quantity_reader& read,
                              const am::record* log) {
  const auto* given = root.one_of({"field_factor", "field_calibration"});
  if (given == nullptr || given->key() == "field_factor") {
    return given == nullptr ? am::per_row(1.0) : read.rows(*given, dimension::none, log);
  }
  given->allow({"reference_factor", "reference_pressure", "dynamic_pressure"});
  return am::field_factor(
      read.positive((*given)["reference_factor"], "reference tube factor", dimension::none),
      read.positive((*given)["reference_pressure"], "reference tube pressure", dimension::pressure),
      read.positive((*given)["dynamic_pressure"], "comparison pressure", dimension::pressure));
}

am::measured<double> calibrate_anemometer(const setting& given, am::velocity_inputs inputs,
                                          const am::velocity_model& model,
                                          const quantity_reader& read, output& out) {
  given.allow(flow_keys({"reading"}));
  std::ignore = given["dynamic_pressure"];
  inputs.static_depression = 0.0;
  inputs.total_depression.reset();
  read_flow(inputs, given, read, nullptr, "calibration ");
  for (const auto* each : {&inputs.atmospheric_pressure, &inputs.temperature,
                           &inputs.relative_humidity, &inputs.field_factor}) {
    if (each->rows() != nullptr) {
      given.fail(
          "give its own atmospheric_pressure, temperature and relative_humidity where those of the "
          "run come from a column");
    }
  }
  return given.guard([&] {
    const auto point = am::reduce_velocity(inputs, model);
    out.warn(point.warnings, "Anemometer calibration: ");
    return am::anemometer_factor(
        point.velocity[0],
        read.positive(given["reading"], "calibration reading", dimension::speed));
  });
}

am::thermal_anemometer read_anemometer(const setting& given, const am::velocity_inputs& inputs,
                                       const am::velocity_model& model, const quantity_reader& read,
                                       const am::record* log, output& out) {
  given.allow({"reading", "factor", "calibration", "used_below"});
  am::thermal_anemometer anemometer{read.rows(given["reading"], dimension::speed, log), {}};
  const auto* form = given.one_of({"factor", "calibration"});
  anemometer.factor = form != nullptr && form->key() == "factor"
                          ? read.positive(*form, "anemometer factor", dimension::none)
                          : calibrate_anemometer(given["calibration"], inputs, model, read, out);
  if (given.has("used_below")) {
    anemometer.used_below = given["used_below"].in_si(dimension::speed);
  }
  return anemometer;
}

/// u(V) and its budget against speed, from at most 400 rows spread over the speeds.
void add_speed_plots(const am::measured_array& velocity, am::report& page) {
  std::vector<std::size_t> order(velocity.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](auto a, auto b) { return velocity.values()(a) < velocity.values()(b); });
  const std::size_t count = std::min<std::size_t>(order.size(), 400);
  std::vector<double> speeds;
  std::vector<double> uncertainties;
  std::map<std::string, std::vector<double>> parts;
  for (std::size_t i = 0; i < count; ++i) {
    const auto row = velocity[order[i * (order.size() - 1) / std::max<std::size_t>(count - 1, 1)]];
    speeds.push_back(row.value());
    uncertainties.push_back(row.standard_uncertainty());
    for (const auto& part : am::budget(row).rows) {
      double& size = parts.try_emplace(part.label, count).first->second[i];
      size = std::hypot(size, part.contribution / am::default_coverage_factor);
    }
  }
  std::vector<am::array_contribution> contributions;
  contributions.reserve(parts.size());
  for (const auto& [label, sizes] : parts) {
    contributions.push_back({label, am::to_array(sizes)});
  }
  page.add(am::plot("Standard uncertainty against speed", {"Velocity [m/s]"}, {"u(V) [m/s]"})
               .line("u(V)", speeds, uncertainties, am::stroke::points));
  page.add(contribution_plot(
      {"Budget against speed", {"Velocity [m/s]"}, {"Contribution |c| u [m/s]", true}}, speeds,
      contributions));
}

/// For a single reading: the same set-up at dynamic pressures from 1/400 of its own up to it.
am::measured_array sweep_below(am::velocity_inputs inputs, const am::velocity_model& model,
                               const std::vector<am::error_source>& sources) {
  const auto fractions = am::evenly_spaced(0.05, 1, 40);
  const double pressure = inputs.dynamic_pressure.value(0);
  inputs.dynamic_pressure = am::measure_rows(
      "dynamic_pressure",
      am::tabulate(fractions.size(),
                   [&](std::size_t i) { return pressure * am::square(fractions(i)); }),
      sources);
  inputs.total_depression.reset();
  inputs.anemometer.reset();
  return am::reduce_velocity(inputs, model).velocity;
}

void check_first_order(const am::velocity_inputs& inputs, const am::velocity_model& model,
                       const am::velocity_log& result, output& out) {
  std::optional<std::size_t> slowest;
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    if (result.status[i] == am::row_status::ok &&
        (!slowest || result.velocity.values()(i) < result.velocity.values()(*slowest))) {
      slowest = i;
    }
  }
  if (slowest && inputs.dynamic_pressure.value(*slowest) > 0) {
    const std::size_t i = *slowest;
    out.warn(am::check_linearity(
                 [&](const std::vector<double>& x) {
                   return am::air_velocity<double>({x[0], x[1], x[2], x[3], x[4], x[5]}, model);
                 },
                 {inputs.dynamic_pressure[i], inputs.atmospheric_pressure[i], inputs.temperature[i],
                  inputs.relative_humidity[i], inputs.field_factor[i], inputs.static_depression[i]})
                 .warnings);
  }
}

void summarise(const am::velocity_inputs& inputs, const am::velocity_log& result, output& out) {
  const std::size_t count = result.velocity.size();
  constexpr std::size_t listed = 20;
  am::table rows{{"row", "velocity ± U95 [m/s]", "density [kg/m³]", "status"}};
  for (std::size_t i = 0; i < std::min(count, listed); ++i) {
    rows.add_row({static_cast<double>(i + 1), am::to_string(result.velocity[i]),
                  result.density.values()(i), std::string(am::name_of(result.status[i]))});
  }
  out.show(rows);
  if (count > listed) {
    out.say(text("These are the first ", listed, " of ", count, " rows; --csv writes them all."));
  }
  if (inputs.field_factor.rows() == nullptr && inputs.field_factor[0].standard_uncertainty() > 0) {
    out.say("Field factor: " + am::to_string(inputs.field_factor[0]));
  }
  if (inputs.anemometer) {
    out.say("Anemometer factor: " + am::to_string(inputs.anemometer->factor));
  }
  if (count == 1) {
    out.show("Budget of the velocity [m/s]", am::budget(result.velocity[0]));
    return;
  }
  const auto mean = am::mean(result.velocity);
  out.say("Mean of all rows: " + am::to_string(mean) +
          " m/s, from the stated errors; the scatter of the rows is not added.");
  out.show("Budget of the mean velocity [m/s]", am::budget(mean));
}

void write_rows(std::ostream& stream, const am::velocity_log& result) {
  const auto limits = result.velocity.limits();
  std::string line;
  for (std::size_t i = 0; i < result.velocity.size(); ++i) {
    line.clear();
    for (const double value : {result.velocity.values()(i), limits.expanded(i),
                               result.density.values()(i), limits.bias(i), limits.precision(i)}) {
      am::detail::append_exact(line, value);
      line += ',';
    }
    stream << line << am::name_of(result.status[i]) << '\n';
  }
}

}  // namespace

void run_velocity(const common_arguments& common) {
  output out(common,
             "Air velocity from " + (common.record.empty() ? common.settings : common.record));
  const auto root = setting::load(common.settings, out);
  root.allow(quantity_reader::root_keys(flow_keys(
      {"field_factor", "field_calibration", "anemometer", "density_model", "compressibility"})));
  const quantity_reader read(root);
  const auto log = common.record.empty()
                       ? std::nullopt
                       : std::optional(load_table(common.record, common.reading, out));
  const am::record* const columns = log ? &*log : nullptr;
  const am::velocity_model model{
      root.choose<am::density_model>("density_model", {{"cipm2007", am::density_model::cipm2007},
                                                       {"tsagi", am::density_model::tsagi}}),
      root.choose<am::compressibility>("compressibility",
                                       {{"first_order", am::compressibility::first_order},
                                        {"isentropic", am::compressibility::isentropic}})};
  for (const auto* key : {"atmospheric_pressure", "temperature", "relative_humidity",
                          root.has("anemometer") ? "anemometer" : "dynamic_pressure"}) {
    std::ignore = root[key];
  }
  am::velocity_inputs inputs;
  read_flow(inputs, root, read, columns, "");
  inputs.field_factor = read_field_factor(root, read, columns);
  if (const auto* given = root.find("anemometer")) {
    auto anemometer = read_anemometer(*given, inputs, model, read, columns, out);
    anemometer.used_below = root.has("dynamic_pressure") ? anemometer.used_below : HUGE_VAL;
    inputs.anemometer = std::move(anemometer);
  }
  const auto result = root.guard([&] { return am::reduce_velocity(inputs, model); });
  if (log && result.velocity.size() != log->length()) {
    root.fail("no quantity names a column of " + common.record +
              "; write, for example, dynamic_pressure = { column = \"dp\" }");
  }
  out.warn(result.warnings);
  check_first_order(inputs, model, result, out);
  summarise(inputs, result, out);
  if (out.wants_report() && result.velocity.size() > 1) {
    add_speed_plots(result.velocity, out.page());
  } else if (out.wants_report() && result.status[0] == am::row_status::ok &&
             inputs.dynamic_pressure.rows() == nullptr) {
    out.page().paragraph(
        "The same set-up at lower speeds, with the stated errors of the dynamic pressure:");
    add_speed_plots(
        sweep_below(inputs, model, read.sources(root["dynamic_pressure"], dimension::pressure)),
        out.page());
  }
  out.finish({{"velocity_m_s", "velocity_u95_m_s", "density_kg_m3", "velocity_bias_m_s",
               "velocity_precision_m_s", "status"}},
             [&](std::ostream& stream) { write_rows(stream, result); });
}

}  // namespace cli
