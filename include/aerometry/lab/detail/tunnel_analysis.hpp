#pragma once
// Analyses the shots that one settings file describes.

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/detail/tunnel_settings.hpp>
#include <aerometry/shock_tunnel/cone_drag.hpp>
#include <aerometry/uncertainty/linearity.hpp>

#include <array>
#include <optional>
#include <vector>

namespace aerometry::lab::detail {

class tunnel_analysis {
 public:
  tunnel_analysis(const setting& root, const record* campaign, job_writer& out)
      : model_(read_tunnel_model(checked(root), out)),
        code_uncertainty_(root.flag("code_uncertainty")) {
    const quantity_reader read(root);
    const auto* end = root.one_of({"pitot_pressure", "area_ratio"});
    by_area_ = end != nullptr && end->key() == "area_ratio";
    for (const auto& [key, measures] : {std::pair{"fill_pressure", dimension::pressure},
                                        {"fill_temperature", dimension::temperature},
                                        {"shock_speed", dimension::speed},
                                        {"supply_pressure", dimension::pressure},
                                        {by_area_ ? "area_ratio" : "pitot_pressure",
                                         by_area_ ? dimension::none : dimension::pressure}}) {
      inputs_.emplace_back(root[key], measures, read, campaign, out);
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
    for (const auto& each : inputs_) {
      shot.inputs.push_back(each.at(row));
    }
    shot.conditions = conditions_of(shot.inputs, model_);
    const auto& conditions = shot.conditions;
    shot.results = named_results(conditions, code_uncertainty_);
    if (cone_) {
      const auto code = code_uncertainty_ ? code_error("cone_drag", momentum_flux_code_limit) : 1.0;
      shot.results.push_back({"cone_drag", cone_drag(conditions.exit, *cone_).drag() * code, "N"});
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
    merge_warnings(shot.warnings, check_linearity(main_results, shot.inputs).warnings);
    for (auto& each : shot.results) {
      attach_warnings(shot.warnings, each.quantity);
    }
    return shot;
  }

  /// An empty table of results and their sensitivities.
  [[nodiscard]] table empty_table() const {
    table result{{"quantity", "value", "u95"}};
    for (const auto& each : inputs_) {
      result.columns.push_back("s_" + each.key);
    }
    result.columns.emplace_back("unit");
    return result;
  }

  [[nodiscard]] bool reads_a_column() const {
    return std::any_of(inputs_.begin(), inputs_.end(),
                       [](const auto& each) { return each.varies(); });
  }

 private:
  static const setting& checked(const setting& root) {
    root.allow(quantity_reader::root_keys(
        {"gas", "nozzle_model", "fill_pressure", "fill_temperature", "shock_speed",
         "supply_pressure", "pitot_pressure", "area_ratio", "nozzle", "rates", "pitot_coefficient",
         "allow_cold_exit", "code_uncertainty", "cone"}));
    return root;
  }

  template <class T>
  [[nodiscard]] tunnel_conditions<T> conditions_of(const std::vector<T>& x,
                                                   const tunnel_model& model) const {
    shot<T> given{x[0], x[1], x[2], x[3]};
    (by_area_ ? given.area_ratio : given.pitot_pressure) = x[4];
    return test_conditions(given, model);
  }

  tunnel_model model_;
  bool code_uncertainty_;
  bool by_area_ = false;
  std::vector<shot_input> inputs_;
  std::optional<sharp_cone<measured<double>>> cone_;
};

}  // namespace aerometry::lab::detail
