#pragma once
// Species from a file of CHEMKIN's (NASA-7) or of NASA CEA's (NASA-9).
//
//   const species_file file("therm.dat");
//   const gas_mixture fuel({{"C2H4", 0.03}, {"Ar", 0.97}}, file.for_gases({"C2H4", "Ar"}).chosen);

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/species.hpp>
#include <aerometry/lab/input_file.hpp>

#include <string>
#include <vector>

namespace aerometry::lab {

/// A longer file is refused. Burcat's database has about 20,000.
inline constexpr std::size_t max_species_lines = 1'000'000;

/// What species_file::for_gases gives.
struct chosen_species {
  std::vector<species> chosen{};
  diagnostic_list warnings{};  ///< of those that the file has twice, or whose ranges do not join
};

/// The gases of one file. Liquids and solids are left out.
class species_file {
 public:
  /// Throws file_error with the line of a damaged entry.
  explicit species_file(const input_file& file);

  /// In the file's order. One that is built in too has that one's spelling.
  [[nodiscard]] const std::vector<species>& all() const { return species_; }

  /// For a gas_mixture: those of these names, in any case, and the usual products of their
  /// elements. Throws file_error if one has a heat capacity that no such molecule can have.
  [[nodiscard]] chosen_species for_gases(const std::vector<std::string>& names) const;

 private:
  [[nodiscard]] diagnostic_list doubts_about(std::size_t k) const;

  std::string source_;
  std::vector<species> species_;
  std::vector<std::size_t> lines_;
  std::vector<std::string> titles_;  ///< which may tell isomers apart
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/species_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
