#pragma once
// The bodies of lab/repeated_warnings.hpp.

#include <aerometry/lab/repeated_warnings.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE warning_list repeated_warnings::list() const {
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
    gathered.heading = detail::text(noun_, several ? "s " : " ", first_of(items),
                                    verdict_.empty() ? "" : (several ? " are " : " is ") + verdict_,
                                    several && differ ? ", such as " + items[0].name : "", ": ");
    for (const auto& each : items) {
      gathered.place.items.push_back(each.name);
    }
    all.add(std::move(gathered));
  }
  return all;
}

AEROMETRY_INLINE void repeated_warnings::add_item(const item& struck,
                                                  const warning_list& warnings) {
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
