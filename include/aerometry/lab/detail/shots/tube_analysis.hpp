#pragma once
// Analyses the runs of a shock tube with no nozzle, forwards or for a wanted state.

#include <aerometry/lab/detail/shots/shot_analysis.hpp>
#include <aerometry/shock_tunnel/wanted_state.hpp>

#include <vector>

namespace aerometry::lab::detail {

class tube_analysis : public shot_analysis {
 public:
  tube_analysis(const setting& root, const record* campaign, const shot_options& options,
                job_writer& out);

 private:
  void read_wanted(const setting& wanted);

  template <real_scalar T>
  [[nodiscard]] tube_shot<T> shot_of(const std::vector<T>& x) const {
    shock_request<T> request{among(x, "fill_pressure"), among(x, "fill_temperature").value_or(T()),
                             among(x, "shock_speed")};
    if (wanted_.empty()) {
      return {x[0], x[1], x[2]};
    }
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      request.wanted.push_back({wanted_[k], x[x.size() - wanted_.size() + k]});
    }
    return shot_for(request, model_);
  }

  [[nodiscard]] std::vector<named_quantity> results_of(
      const tube_shot<measured<double>>& run,
      const shock_conditions<measured<double>>& states) const;

  [[nodiscard]] std::vector<named_quantity> results_at(const std::vector<double>& x) const override;

  void solve(analysed_shot& shot) const override;

  [[nodiscard]] std::vector<double> checked_results(const std::vector<double>& x,
                                                    const analysed_shot& shot) const override;

  shock_model model_;
  std::vector<shock_quantity> wanted_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/tube_analysis.inl>
#endif
