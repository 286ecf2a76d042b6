// The uncertainty of a blast measurement from the tables of Zhang et al., "Uncertainty of
// measurement of transient pressure". The peak output of 1 V is made up.

#include <aerometry/shock_tube/dynamic_sensitivity.hpp>
#include <aerometry/shock_tube/transient_pressure.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <iomanip>
#include <iostream>

namespace am = aerometry;

int main() {
  const am::array_1d megapascals{0.1905, 0.2657, 0.2592, 0.2465, 0.1644, 0.2465, 0.2528,
                                 0.2724, 0.2592, 0.1575, 0.1428, 0.2528, 0.2457, 0.2583,
                                 0.2457, 0.2396, 0.2393, 0.2712, 0.2457, 0.2865};
  const am::array_1d millivolts{961.5,  1310.3, 1270.4, 1195.7, 834.5,  1200.7, 1195.7,
                                1305.3, 1280.4, 772.2,  682.5,  1195.7, 1180.7, 1260.4,
                                1195.7, 1195.7, 1245.5, 1320.2, 1220.6, 1384.0};
  const auto calibration =
      am::calibrate_sensitivity(am::exact(megapascals), am::exact(millivolts / 1000));
  const auto per_cent = [](const am::measured<double>& x) {
    return 100 * x.expanded_uncertainty() / x.value();
  };

  am::transient_budget parts{
      .sensitivity = calibration.single_use,
      .overshoots = {0.076, 0.052, 0.054, 0.072, 0.056,  0.067, 0.063, 0.069, 0.068, 0.08,
                     0.094, 0.061, 0.055, 0.059, 0.0875, 0.051, 0.04,  0.057, 0.047, 0.07},
      .acceleration = 0.0075,
      .flash = 0.012};
  const auto peak = am::transient_pressure(1.0, parts);
  std::cout << std::setprecision(4) << "Sensitivity " << calibration.single_use.value()
            << " MPa/V, " << std::setprecision(3) << per_cent(calibration.single_use)
            << " % for one use; peak " << per_cent(peak) << " %\n"
            << "The mean is " << calibration.mean << " and the fit " << calibration.fitted
            << " MPa/V\n\n"
            << am::budget(peak);

  parts.rule = am::overshoot_rule::correct_for_mean;
  std::cout << "\nCorrected for the mean overshoot: " << am::transient_pressure(1.0, parts)
            << " MPa\n";
}
