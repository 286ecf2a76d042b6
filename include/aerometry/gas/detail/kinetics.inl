#pragma once
// The bodies of gas/kinetics.hpp.

#include <aerometry/gas/kinetics.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE std::size_t kinetic_place(const species& kind) {
  return static_cast<std::size_t>(
      std::find(kinetic_species.begin(), kinetic_species.end(), kind.name) -
      kinetic_species.begin());
}

/// k = A T^n exp(-θ/T) in mol, cm³, s and K. A dissociation is also multiplied by the sum of the
/// concentrations, each times its efficiency; the last, for inert species, is assumed.
struct reaction_record {
  rate_set set;
  std::array<std::string_view, 2> reactants;
  std::array<std::string_view, 2> products;
  double factor;
  double exponent;
  double activation;
  std::array<double, kinetic_species.size() + 1> efficiencies;
};

// clang-format off
inline constexpr auto reaction_records = std::to_array<reaction_record>({
  {rate_set::gupta1990, {"O2"}, {"O", "O"}, 3.61e18, -1, 59400, {2, 9, 1, 1, 25, 1}},
  {rate_set::gupta1990, {"N2"}, {"N", "N"}, 1.92e17, -0.5, 113100, {2.5, 1, 1, 0, 1, 1}},
  {rate_set::gupta1990, {"N2"}, {"N", "N"}, 4.15e22, -1.5, 113100, {0, 0, 0, 1, 0, 0}},
  {rate_set::gupta1990, {"NO"}, {"N", "O"}, 3.97e20, -1.5, 75600, {1, 1, 20, 20, 20, 1}},
  {rate_set::gupta1990, {"NO", "O"}, {"O2", "N"}, 3.18e9, 1, 19700, {}},
  {rate_set::gupta1990, {"N2", "O"}, {"NO", "N"}, 6.75e13, 0, 37500, {}},
  {rate_set::park1993, {"O2"}, {"O", "O"}, 2.0e21, -1.5, 59500, {1, 1, 1, 5, 5, 1}},
  {rate_set::park1993, {"N2"}, {"N", "N"}, 7.0e21, -1.6, 113200, {1, 1, 1, 4.2857, 4.2857, 1}},
  {rate_set::park1993, {"NO"}, {"N", "O"}, 5.0e15, 0, 75500, {1, 1, 22, 22, 22, 1}},
  {rate_set::park1993, {"NO", "O"}, {"O2", "N"}, 8.4e12, 0, 19450, {}},
  {rate_set::park1993, {"N2", "O"}, {"NO", "N"}, 6.4e17, -1, 38400, {}},
  {rate_set::park2001, {"O2"}, {"O", "O"}, 2.0e21, -1.5, 59360, {1, 1, 1, 5, 5, 1}},
  {rate_set::park2001, {"N2"}, {"N", "N"}, 7.0e21, -1.6, 113200, {1, 1, 1, 4.2857, 4.2857, 1}},
  {rate_set::park2001, {"NO"}, {"N", "O"}, 5.0e15, 0, 75500, {1, 1, 22, 22, 22, 1}},
  {rate_set::park2001, {"NO", "O"}, {"O2", "N"}, 8.4e12, 0, 19400, {}},
  {rate_set::park2001, {"N2", "O"}, {"NO", "N"}, 5.7e12, 0.42, 42938, {}},
});

AEROMETRY_INLINE reaction_mechanism::reaction_mechanism(const gas_mixture& mixture, rate_set set) {
    for (const auto& record : reaction_records) {
      reaction each{{}, {}, std::log(record.factor * 1e-6), record.exponent, record.activation, {}};
      bool possible = record.set == set;
      for (std::size_t k = 0; k < 4; ++k) {
        const auto name = k < 2 ? record.reactants[k] : record.products[k - 2];
        if (const auto j = mixture.find(name)) {
          (k < 2 ? each.reactants : each.products).push_back(*j);
        } else {
          possible = possible && name.empty();
        }
      }
      for (const auto& kind : mixture.all_species()) {
        each.efficiencies.push_back(record.efficiencies.at(kinetic_place(kind)));
      }
      if (possible) {
        reactions_.push_back(each);
      }
    }
  }

}  // namespace aerometry::detail
