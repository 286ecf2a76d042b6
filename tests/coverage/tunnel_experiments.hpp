#pragma once
// The experiments on wind-tunnel models: taps, a rake and a balance.

#include "joukowski.hpp"
#include "study.hpp"

#include <aerometry/wind_tunnel.hpp>

namespace coverage {

/// `place` maps 0 ... 1 to a fraction of the chord. Each tap is off its even step by up to `jitter`
/// of a step; with none, there is one at the nose.
inline experiment on_taps(const std::string& data, int per_side, double jitter,
                          double (*place)(double)) {
  return {
      data,
      {"tap spacing, cl", "tap spacing, cm", "tap spacing, cd_pressure"},
      [=](noise& random) -> std::vector<outcome> {
        const double alpha = (16 * random.uniform() - 4) * am::pi / 180;
        const double thickness = 0.08 + 0.12 * random.uniform();
        const joukowski section(thickness, 0.04 * random.uniform(), alpha);
        std::array<std::vector<double>, 2> sides{std::vector<double>(jitter > 0 ? 0 : 1), {}};
        for (auto& side : sides) {
          for (int k = 1; k <= per_side; ++k) {
            side.push_back(place((k - jitter * random.uniform()) / per_side));
          }
        }
        const auto taps = section.at(sides[0], sides[1]);
        const auto found =
            am::reduce_surface({taps.x, taps.z}, {taps.cp.begin(), taps.cp.end()}, alpha);
        return {{found.cl, section.lift()}, {found.cm, section.moment()}, {found.cd_pressure, 0}};
      }};
}

/// A wake in which 1 − √Cpt is a Gaussian of height a and deviation s, so that Jones's integral is
/// (2/c) a s √(2π) (1 − a/√2).
inline experiment on_rake(const std::string& data, double stated, double spacing = 0.003,
                          double leak = 0) {
  return {
      data,
      {"reduce_wake"},
      [=](noise& random) -> std::vector<outcome> {
        constexpr double height = 0.08;
        constexpr double deviation = 0.008;
        const double centre = 0.02 * random.uniform() - 0.01;
        am::wake_rake rake;
        am::rake_readings<am::measured<double>> read{{}, {}, 1.0, 0.2};
        for (int k = -20; k <= 20; ++k) {
          const double y = rake.total_tubes.emplace_back(spacing * k);
          const double speed = 1 - height * std::exp(-am::square((y - centre) / deviation) / 2);
          read.total.push_back(
              am::measure("tube", speed * speed * (k == 1 ? 1 - leak : 1) + 0.002 * random.normal(),
                          am::standard(stated * 0.002)));
        }
        return {{am::reduce_wake(rake, read).cd,
                 10 * height * deviation * std::sqrt(2 * am::pi) * (1 - height / std::sqrt(2.0))}};
      },
      leak > 0          ? std::vector<std::string>{"suspect_tube"}
      : spacing > 0.008 ? std::vector<std::string>{"wake_too_narrow"}
                        : std::vector<std::string>()};
}

inline experiment on_balance() {
  return {"2 components, 30 loadings, noise common to both bridges",
          {"fit_balance, a load"},
          [](noise& random) -> std::vector<outcome> {
            const auto bridges = [](double x, double z) {
              return std::vector{8 * x + 0.5 * z + 2e-3 * z * z, 2 * z - 0.3 * x + 1e-3 * x * z};
            };
            am::balance_loadings given{{{}, {}}, {{}, {}}};
            for (int k = 0; k < 30; ++k) {
              const double x = given.loads[0].emplace_back(20 * random.uniform() - 10);
              const double z = given.loads[1].emplace_back(200 * random.uniform() - 100);
              const double common = 0.3 * random.normal();
              for (std::size_t i = 0; i < 2; ++i) {
                given.readings[i].push_back(5 + bridges(x, z)[i] + common + 0.1 * random.normal());
              }
            }
            const auto fit =
                am::fit_balance(given, am::balance_terms(2, am::balance_model::quadratic));
            const auto read = bridges(7, -80);
            const auto loads = am::balance_loads(fit.calibration, {read.begin(), read.end()});
            return {{4 * loads[0] - loads[1], 108}};
          }};
}

inline std::vector<experiment> tunnel_experiments() {
  const auto cosine = [](double s) { return (1 - std::cos(0.98 * am::pi * s)) / 2; };
  const auto squares = [](double s) { return 0.95 * s * s; };
  const auto even = [](double s) { return 0.95 * s; };
  return {on_taps("Joukowski, 21 taps by cosines", 10, 0, cosine),
          on_taps("Joukowski, 61 taps by cosines", 30, 0, cosine),
          on_taps("Joukowski, 24 irregular taps, none at an edge", 12, 0.8, squares),
          on_taps("Joukowski, 48 irregular taps, none at an edge", 24, 0.8, squares),
          on_taps("Joukowski, 41 even taps", 20, 0, even),
          on_rake("41 tubes whose offsets are not stated", 0),
          on_rake("41 tubes whose offsets are stated", 1),
          on_rake("tubes 2 deviations of the wake apart", 1, 0.016),
          on_rake("a tube in the wake reads 5 % low", 1, 0.003, 0.05),
          on_balance()};
}

}  // namespace coverage
