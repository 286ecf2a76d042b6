#pragma once
// Gathers the warnings of many shots, points or channels, so that one cause makes one warning.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/error.hpp>

#include <limits>
#include <map>
#include <string>
#include <vector>

namespace aerometry::lab {

/// Warnings repeat each other if their code, subject and key are the same. Those that have no code
/// of their own must be the same as a whole. Pass the result to job_writer::warn.
class repeated_warnings {
 public:
  /// `noun` is what the items are: "Shot". `verdict` is what became of them: "left out".
  explicit repeated_warnings(std::string noun, std::string verdict = "")
      : noun_(std::move(noun)), verdict_(std::move(verdict)) {}

  /// The warnings of the item with this number. Runs of numbers are shown as ranges.
  void add(double number, const diagnostic_list& warnings) {
    add_item({format_exact(number), number}, warnings);
  }

  /// The warnings of the item with this name.
  void add(const std::string& name, const diagnostic_list& warnings) { add_item({name}, warnings); }

  /// One warning for each cause, with the figures of the first item that it strikes:
  /// "Points 2, 5–9, such as 2: ... (6 in all)". Its `place.items` lists them all.
  [[nodiscard]] diagnostic_list list() const;

  /// Every warning that was added, under the heading of its own item.
  [[nodiscard]] const std::vector<diagnostic>& each() const { return each_; }

  /// Whether `list` leaves out the figures of some.
  [[nodiscard]] bool is_abridged() const;

 private:
  static constexpr std::size_t most_causes = 200;  ///< more than anyone reads

  struct item {
    std::string name;
    double number = std::numeric_limits<double>::quiet_NaN();
  };

  struct group {
    diagnostic first;
    std::vector<item> items{};
    bool differ = false;  ///< whether the figures do
  };

  void add_item(const item& struck, const diagnostic_list& warnings);

  [[nodiscard]] std::string heading_of(const std::vector<item>& items, bool differ) const;

  [[nodiscard]] static std::string first_of(const std::vector<item>& items);

  std::string noun_;
  std::string verdict_;
  std::vector<group> groups_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> index_;
  std::vector<diagnostic> each_;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/repeated_warnings.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
