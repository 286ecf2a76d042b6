#pragma once
// From a balance's readings at one test point to its air loads.

#include <aerometry/lab/detail/reduction/balance_zeros.hpp>
#include <aerometry/wind_tunnel/balance_fit.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// The slots from which a point's air loads follow.
struct balance_step {
  balance_fit fit;
  std::vector<balance_axis> axes{};
  std::vector<slot_list> coefficients{};
  slot_list readings{};
  slot_list held{};    ///< pitch and roll
  slot_list weight{};  ///< as for weight_from
  model_attitude<double> zeroed_at{};
  balance_zeros zeros{};
  std::optional<slot> elapsed{};
  std::vector<error_source> misfits{};  ///< of each reading
  slot_list offsets{};
  std::vector<log_column> stated_errors{};  ///< of each load
  slot_list load_errors{};
  slot_list loads{};
  std::vector<std::string> names{};  ///< of the loads
  std::vector<interval> swept{};     ///< the pitch and roll over which the weight was fitted

  template <class T>
  void operator()(frame<T>& at) const {
    if constexpr (frame<T>::estimates) {
      if (!at.is_row) {
        estimate_zeros(at);
      }
    }
    mounted_balance<T> balance{{fit.calibration.form, fit.calibration.terms},
                               axes,
                               weight_from(at[weight]),
                               {zeroed_at.pitch, zeroed_at.roll}};
    auto changes = at[readings];
    for (std::size_t i = 0; i < changes.size(); ++i) {
      balance.calibration.coefficients.push_back(at[coefficients[i]]);
      changes[i] -= at[offsets[i]];
    }
    const auto found = balance.air_loads(changes, {.pitch = at[held[0]], .roll = at[held[1]]});
    for (std::size_t i = 0; i < found.size(); ++i) {
      if constexpr (frame<T>::estimates) {
        if (!at.is_row) {
          estimate_errors(at, i, found[i].value());
        }
      }
      at[loads[i]] = found[i] + at[load_errors[i]];
    }
  }

  /// Each loading misses a fitted calibration as those of the fit did, however many rows it has.
  void add_misfits(measured_list& to) const;

  void estimate_zeros(frame<measured<double>>& at) const;

  void estimate_errors(frame<measured<double>>& at, std::size_t i, double load) const;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/balance_step.inl>
#endif
