#pragma once
// The bodies of lab/repeated_warnings.hpp.

#include <aerometry/lab/repeated_warnings.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab {

AEROMETRY_INLINE diagnostic_list repeated_warnings::list() const {
  const auto shown = std::min(groups_.size(), most_causes);
  std::vector<group> groups(groups_.begin(), groups_.begin() + static_cast<std::ptrdiff_t>(shown));
  if (shown < groups_.size()) {
    auto& rest = groups.emplace_back(group{detail::warning(
        "warnings_left_out", groups_.size() - shown, " further warnings are only in the report.")});
    for (std::size_t k = shown; k < groups_.size(); ++k) {
      rest.items.insert(rest.items.end(), groups_[k].items.begin(), groups_[k].items.end());
    }
  }
  diagnostic_list all;
  for (const auto& [first, items, differ] : groups) {
    const bool several = items.size() > 1;
    auto gathered =
        detail::message(first, several ? detail::text(" (", items.size(), " in all)") : "");
    gathered.heading = heading_of(items, differ);
    for (const auto& each : items) {
      gathered.place.items.push_back(each.name);
    }
    all.add(std::move(gathered));
  }
  return all;
}

AEROMETRY_INLINE bool repeated_warnings::is_abridged() const {
  return groups_.size() > most_causes || std::ranges::any_of(groups_, &group::differ);
}

AEROMETRY_INLINE std::string repeated_warnings::heading_of(const std::vector<item>& items,
                                                           bool differ) const {
  const bool several = items.size() > 1;
  return detail::text(noun_, several ? "s " : " ", first_of(items),
                      verdict_.empty() ? "" : (several ? " are " : " is ") + verdict_,
                      several && differ ? ", such as " + items[0].name : "", ": ");
}

AEROMETRY_INLINE void repeated_warnings::add_item(const item& struck,
                                                  const diagnostic_list& warnings) {
  std::map<std::string, std::size_t> times;  // an item's second warning of one cause stays apart
  for (const auto& each : warnings.diagnostics()) {
    each_.emplace_back(each).heading.insert(0, heading_of({struck}, false));
    const auto cause = each.code.empty()
                           ? each.text()
                           : detail::text(each.code, '\n', each.subject, '\n', each.place.key);
    const auto [found, is_new] = index_.try_emplace({cause, times[cause]++}, groups_.size());
    auto& same = is_new ? groups_.emplace_back(group{each}) : groups_[found->second];
    same.differ = same.differ || each.text() != same.first.text();
    same.items.push_back(struck);
  }
}

AEROMETRY_INLINE std::string repeated_warnings::first_of(const std::vector<item>& items) {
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

}  // namespace aerometry::lab
