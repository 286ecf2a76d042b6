#pragma once
// Analyses the runs of a shock tube with no nozzle, forwards or for a wanted state.

#include <aerometry/lab/detail/shots/shot_analysis.hpp>
#include <vector>

namespace aerometry::lab::detail {

class tube_analysis : public shot_analysis {
 public:
  tube_analysis(const setting& root, const record* campaign, const shot_options& options,
                job_writer& out);

 private:
  [[nodiscard]] std::vector<named_quantity> results_of(
      const measured_list& x, const tube_shot<measured<double>>& run,
      const shock_conditions<measured<double>>& states, diagnostic_list& warnings) const;

  [[nodiscard]] std::vector<named_quantity> results_at(const std::vector<double>& x) const override;

  void solve(analysed_shot& shot) const override;

  [[nodiscard]] std::vector<double> checked_results(const std::vector<double>& x,
                                                    const analysed_shot& shot) const override;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/tube_analysis.inl>
#endif
