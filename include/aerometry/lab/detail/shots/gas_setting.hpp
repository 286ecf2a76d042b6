#pragma once
// A gas as settings give it: by its name, its parts, or a manometer's running totals.

#include <aerometry/gas/fractions.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/lab/species_file.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class gas_setting {
 public:
  /// From the keys `gas` and `gas_totals` of a table. With neither it is air. `also` is one more
  /// species that it may be mixed with.
  gas_setting(const setting& table, const std::optional<species_file>& thermo, job_writer& out,
              const setting* also = nullptr);

  /// With `parts`, it only has their species.
  gas_mixture mixture;
  /// The settings that are inputs of a shot; none if the composition is exact.
  std::vector<const setting*> parts;
  dimension measures = dimension::none;  ///< of those

  /// For the values of `parts`, which start at `first`.
  template <real_scalar T>
  [[nodiscard]] gas_fractions<T> fractions(const std::vector<T>& x, std::size_t first) const {
    std::vector<std::pair<std::string, T>> named;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      require_non_negative(x[first + k], "the part of ", parts[k]->key());
      named.emplace_back(parts[k]->key(), x[first + k]);
    }
    const auto given = measures == dimension::pressure
                           ? from_running_totals(named)
                           : gas_fractions<T>(named.begin(), named.end());
    return by_species(balance_.empty() ? given : with_balance(given, balance_));
  }

  /// Warns if parts that are no totals and have no balance do not sum to 1, or to 100.
  [[nodiscard]] diagnostic_list doubts(std::span<const double> values) const;

 private:
  /// With each name in its species' own spelling, and air as its gases.
  template <real_scalar T>
  [[nodiscard]] gas_fractions<T> by_species(const gas_fractions<T>& given) const {
    gas_fractions<T> found;
    for (const auto& [name, part] : given) {
      for (const auto& [kind, share] : meanings_.at(name)) {
        found[kind] += share * part;
      }
    }
    return found;
  }

  void read_parts(const setting& given);
  void read_name(const std::string& name);
  [[nodiscard]] std::vector<species> find_species(const std::optional<species_file>& thermo,
                                                  job_writer& out);

  std::string balance_;
  std::map<std::string, gas_fractions<double>> meanings_;  ///< of each name
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/gas_setting.inl>
#endif
