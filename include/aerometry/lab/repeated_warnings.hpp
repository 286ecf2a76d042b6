#pragma once
// Gathers the warnings of many shots, points or channels, so that one cause makes one warning.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/error.hpp>

#include <limits>
#include <map>
#include <set>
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
  void add(double number, const warning_list& warnings) {
    add_item({format_exact(number), number}, warnings);
  }

  /// The warnings of the item with this name.
  void add(const std::string& name, const warning_list& warnings) { add_item({name}, warnings); }

  /// One warning for each cause, with the figures of the first item that it strikes:
  /// "Points 2, 5–9, such as 2: ... (6 in all)". Its `place.items` lists them all.
  [[nodiscard]] warning_list list() const {
    constexpr std::size_t most = 200;  // more than anyone reads
    warning_list all;
    for (const auto& [first, items, differ] : groups_) {
      if (all.size() == most) {
        all.add(detail::warning("warnings_left_out", groups_.size() - most,
                                " further warnings are not listed."));
        break;
      }
      const bool several = items.size() > 1;
      auto gathered =
          detail::message(first, several ? detail::text(" (", items.size(), " in all)") : "");
      gathered.heading =
          detail::text(noun_, several ? "s " : " ", first_of(items),
                       verdict_.empty() ? "" : (several ? " are " : " is ") + verdict_,
                       several && differ ? ", such as " + items[0].name : "", ": ");
      for (const auto& each : items) {
        gathered.place.items.push_back(each.name);
      }
      all.add(std::move(gathered));
    }
    return all;
  }

  /// The words of every warning that was added, which `list` stands for.
  [[nodiscard]] const std::set<std::string>& words() const { return words_; }

 private:
  struct item {
    std::string name;
    double number = std::numeric_limits<double>::quiet_NaN();
  };

  struct group {
    diagnostic first;
    std::vector<item> items{};
    bool differ = false;  ///< whether the figures do
  };

  void add_item(const item& struck, const warning_list& warnings) {
    std::map<std::string, std::size_t> times;  // an item's second warning of one cause stays apart
    for (const auto& each : warnings.diagnostics()) {
      words_.insert(each.words);
      const auto cause = each.code.empty()
                             ? each.text()
                             : detail::text(each.code, '\n', each.subject, '\n', each.place.key);
      const auto [found, is_new] = index_.try_emplace({cause, times[cause]++}, groups_.size());
      auto& same = is_new ? groups_.emplace_back(group{each}) : groups_[found->second];
      same.differ = same.differ || each.text() != same.first.text();
      same.items.push_back(struck);
    }
  }

  [[nodiscard]] static std::string first_of(const std::vector<item>& items) {
    constexpr std::size_t longest = 80;  // characters: one line
    std::string listed;
    for (std::size_t k = 0; k < items.size(); ++k) {
      if (listed.size() > longest) {
        return detail::text(listed, " and ", items.size() - k, " more");
      }
      const std::size_t first = k;
      while (k + 1 < items.size() && items[k + 1].number == items[k].number + 1) {
        ++k;
      }
      listed += (listed.empty() ? "" : ", ") + items[first].name;
      listed += k > first ? "–" + items[k].name : "";
    }
    return listed;
  }

  std::string noun_;
  std::string verdict_;
  std::vector<group> groups_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> index_;
  std::set<std::string> words_;
};

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
