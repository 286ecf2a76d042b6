#pragma once
// Analyses the shots of a tunnel that one settings file describes.

#include <aerometry/lab/detail/shots/shot_analysis.hpp>
#include <aerometry/shock_tunnel/cone_drag.hpp>
#include <aerometry/shock_tunnel/heat_flux.hpp>

#include <optional>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

class tunnel_analysis : public shot_analysis {
 public:
  tunnel_analysis(const setting& root, const record* campaign, const shot_options& options,
                  job_writer& out);

 private:
  void read_bodies(const setting& root);

  template <real_scalar T>
  [[nodiscard]] shot<T> shot_of(const std::vector<T>& x) const {
    const auto run = tube.run(x);
    const auto pitot = inputs.among(x, "pitot_pressure");
    return {run.fill_pressure,
            run.fill_temperature,
            run.shock_speed,
            inputs.among(x, "supply_pressure").value_or(T(0.0)),
            pitot ? std::optional<T>(*pitot / inputs.among(x, "probe_ratio").value_or(T(1.0)))
                  : std::nullopt,
            inputs.among(x, "area_ratio"),
            inputs.among(x, "supply_temperature")};
  }

  void solve(analysed_shot& shot) const override;

  [[nodiscard]] std::vector<named_quantity> results_of(const measured_list& x,
                                                       const measured_conditions& conditions,
                                                       diagnostic_list& warnings) const;

  [[nodiscard]] std::vector<named_quantity> results_of(
      const std::vector<double>& x, const tunnel_conditions<double>& exact) const;

  [[nodiscard]] tunnel_conditions<double> conditions_at(const std::vector<double>& x) const;

  [[nodiscard]] std::vector<named_quantity> results_at(
      const std::vector<double>& x) const override {
    return results_of(x, conditions_at(x));
  }

  [[nodiscard]] std::vector<double> checked_results(const std::vector<double>& x,
                                                    const analysed_shot& /*shot*/) const override;

  tunnel_model model_;
  bool code_uncertainty_ = false;
  std::optional<sharp_cone<measured<double>>> cone_;
  std::optional<spherical_nose<measured<double>>> nose_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/tunnel_analysis.inl>
#endif
