#pragma once
// The heat flux into a semi-infinite solid, from the temperature of its surface. Cook and Felderman
// (AIAA J. 4, 561, 1966; second-hand) join the samples by straight lines:
//
//   qₙ = 2e / √(π Δt) Σ (Tᵢ − Tᵢ₋₁) wₙ₋ᵢ,   wₖ = 1 / (√(k + 1) + √k).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <optional>

namespace aerometry {

/// The most samples, whose transforms take 1.5 GB.
inline constexpr std::size_t max_heating_samples = std::size_t{1} << 24U;

/// The solid behind a gauge, as far as the heat may reach.
struct slab {
  double thickness = 0;    ///< L, m
  double diffusivity = 0;  ///< α = k / (ρ c), m²/s

  /// L² / (16 α) [s], for which it counts as semi-infinite. That is cautious: an insulated back
  /// changes the temperature by 1 % only after five times as long.
  [[nodiscard]] double penetration_time() const { return square(thickness) / (16 * diffusivity); }
};

/// A thin film or a surface thermocouple.
struct surface_gauge {
  measured<double> thermal_product;  ///< e = √(ρ c k), J/(m² K s^½)
  measured<double> scale =
      1.0;  ///< K for a unit of the record; 1 / (α_R V₀) for a thin film in volts
  std::optional<slab> substrate{};  ///< for a warning past its penetration time
};

/// The flux behind a record, which must start before the heating. It takes a time of n log n.
class surface_heating {
 public:
  surface_heating(const numbers& record, double rate, const surface_gauge& gauge,
                  double start_time = 0);

  /// W/m² at each sample. It is right sample by sample; for an average take mean_over, since the
  /// noise of neighbours is far from independent.
  [[nodiscard]] const measured_array& flux() const { return flux_; }

  /// Over a window [s] within the record, with the warnings that hold until its end.
  [[nodiscard]] measured<double> mean_over(interval window) const;

  /// s; the last time before the temperature leaves its baseline.
  [[nodiscard]] double onset() const { return time_of(onset_); }

  /// The standard deviation [W/m²] of one sample of the flux.
  [[nodiscard]] double noise() const { return flux_noise_; }

  /// The largest change [K] until a time [s].
  [[nodiscard]] double rise_until(double time) const;

  /// Of a late start, a drift, clipping, a large rise and the penetration, until a time [s].
  [[nodiscard]] diagnostic_list warnings_until(double time) const;

 private:
  [[nodiscard]] double time_of(std::size_t i) const {
    return start_time_ + static_cast<double>(i) / rate_;
  }
  void read_baseline();

  std::vector<double> rise_;  ///< in the record's unit
  double rate_;
  double start_time_;
  surface_gauge gauge_;
  measured<double> factor_;  ///< 2e / √(π Δt), for the record's unit
  bool is_heated_ = false;   ///< whether the temperature leaves its noise
  std::size_t onset_ = 0;
  double white_noise_ = 0;  ///< in the record's unit, from sample to sample
  double slow_noise_ = 0;   ///< that of white noise with the baseline's effect on a mean
  double flux_noise_ = 0;
  double undithered_step_ = 0;  ///< of the recorder, in the record's unit
  measured<double> drift_;      ///< in a sample: 0, with the error that the baseline shows
  std::vector<double> sums_;
  measured_array flux_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/surface_heating.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
