#pragma once

#include <aerometry/io/detail/text/text_header.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE header_finder::header_finder(std::span<const text_line> lines, text_layout& layout)
    : layout_(layout) {
  constexpr std::size_t most_rows = 64;
  bool named = false;
  for (std::size_t i = lines.size(); i-- > 0 && rows_.size() < most_rows;) {
    const auto comment = comment_of(lines[i].text);
    if (is_blank(lines[i].text)) {
      continue;
    }
    row next{&lines[i], header_cells(comment.value_or(lines[i].text), layout), comment.has_value()};
    if (comment) {
      // A comment is part of the header only if nothing else parts it from the data.
      if (i + 1 + rows_.size() == lines.size() && next.cells.size() == layout.kinds.size() &&
          row_match(next.cells, layout).numbers == 0 &&
          (next.cells.size() > 1 || !contains(*comment, " "))) {
        rows_.push_back(std::move(next));
      }
      continue;
    }
    nearest_ = nearest_.value_or(next);
    if (next.cells.size() >= layout.width()) {
      named = named || (can_name(next) && !is_units_row(next.cells, layout));
      rows_.push_back(std::move(next));
    } else if (named || !may_pass_over(next)) {
      break;
    }
  }
}

AEROMETRY_INLINE void header_finder::apply(const std::string& source) {
  choose_units();
  choose_names();
  if (names_ == nullptr && units_ != nullptr && can_name(*units_)) {
    std::swap(names_, units_);
  }
  if (names_ == nullptr) {
    refuse_short_header(source);
    return;
  }
  layout_.names = names_->cells;
  if (units_ != nullptr && (units_ < names_ || is_plainly_units(*units_))) {
    take_units();
  }
  if (units_ == nullptr && nearest_ && nearest_->cells.empty()) {
    align_units(*nearest_->line);
  }
  const row* group = join_groups();
  for (const row* used : {names_, layout_.units.empty() ? nullptr : units_, group}) {
    if (used != nullptr) {
      layout_.used_lines.insert(used->line->number);
    }
  }
}

AEROMETRY_INLINE bool header_finder::may_pass_over(const row& each) const {
  if (layout_.form.delimiter == ' ') {
    return share_of_units(split_cells(each.line->text, ' '), layout_) == 1;
  }
  return row_match(each.cells, layout_).words <= 1 || is_units_row(each.cells, layout_);
}

AEROMETRY_INLINE bool header_finder::can_name(const row& each) const {
  const row_match match(each.cells, layout_);
  return match.words > 0 && (names_all(each.cells, layout_) || match.words > 1) &&
         !(is_assignment(each) && each.cells.size() == 1);
}

AEROMETRY_INLINE bool header_finder::is_plainly_units(const row& each) const {
  auto cells = each.cells;
  cells[0] = is_setting_label(cells[0]) ? cells[0] : "";  // a time may have none, or "TS"
  return share_of_units(cells, layout_) == 1 && row_match(cells, layout_).numbers == 0 &&
         !is_units_label(each.cells[0]);
}

AEROMETRY_INLINE void header_finder::take_units() {
  for (const auto& cell : units_->cells) {
    layout_.units.push_back(is_no_unit(cell) && !cell.empty() ? "-"
                                                              : unbracketed(cell).value_or(cell));
  }
  auto& first = layout_.units[0];
  if (is_units_label(first) || (units_ > names_ && !looks_like_unit(first))) {
    first.clear();
  }
}

AEROMETRY_INLINE void header_finder::align_units(const text_line& line) {
  const auto middles = [](const std::string& whole, const cell_list& cells) {
    std::vector<double> found;
    std::size_t at = 0;
    for (const auto& cell : cells) {
      at = std::min(whole.find(cell, at), whole.size()) + cell.size();
      found.push_back(static_cast<double>(at) - static_cast<double>(cell.size()) / 2);
    }
    return found;
  };
  const auto cells = split_cells(line.text, ' ');
  const auto of_names = middles(names_->line->text, names_->cells);
  const auto of_units = middles(line.text, cells);
  cell_list units(of_names.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const auto distance = [&](double middle) { return std::abs(middle - of_units[k]); };
    const auto above = std::ranges::min_element(of_names, {}, distance);
    auto& unit = units[static_cast<std::size_t>(above - of_names.begin())];
    if (!unit.empty() || distance(*above) > 3 || line.number < names_->line->number) {
      return;
    }
    unit = is_no_unit(cells[k]) ? "-" : unbracketed(cells[k]).value_or(cells[k]);
  }
  layout_.units = std::move(units);
  layout_.used_lines.insert(line.number);
}

AEROMETRY_INLINE void header_finder::choose_units() {
  double best = 0.499;
  for (const auto& each : rows_) {
    const double share = share_of_units(each.cells, layout_);
    const bool of_time = usual_key(setting_key(each.cells[0])) == "timeunit";
    // "Chord,0.1,m" is a setting.
    const bool is_constant = row_match(each.cells, layout_).numbers > 0 &&
                             !is_no_unit(each.cells[0]) && !is_units_label(each.cells[0]) &&
                             !looks_like_unit(each.cells[0]) && !unbracketed(each.cells[0]);
    if (share > best && !of_time && !is_constant && !is_names_label(each.cells[0]) &&
        (is_in_reach(each) || share > 0.5)) {
      best = share;
      units_ = &each;
    }
  }
}

AEROMETRY_INLINE std::size_t header_finder::distinct_names(const row& each) const {
  std::set<std::string> found;
  for (std::size_t j = 0; j < layout_.width(); ++j) {
    const auto& cell = each.cells[j];
    const auto kind = kind_of(cell);
    if (layout_.is_read(j) && !is_no_unit(cell) &&
        (kind == cell_kind::text || kind == cell_kind::quantity ||
         (std::all_of(cell.begin(), cell.end(), is_digit) && !is_setting_label(each.cells[0])))) {
      found.insert(cell);
    }
  }
  return found.size();
}

AEROMETRY_INLINE bool header_finder::names_hardware(const std::string& cell) {
  const auto key = setting_key(cell);
  return !key.empty() && is_digit(key.back()) &&
         is_one_of(key.substr(0, key.find_first_of("0123456789")),
                   {"ai", "ch", "channel", "dev", "sn", "s/n", "serialno."});
}

AEROMETRY_INLINE bool header_finder::has_labels_below(const row& each) const {
  return std::any_of(rows_.data(), &each,
                     [](const row& lower) { return is_setting_label(lower.cells[0]); });
}

AEROMETRY_INLINE bool header_finder::declares_names(const row& each) const {
  const auto cells = std::span(each.cells).first(layout_.width());
  if (!layout_.is_read(0) && is_names_label(cells[0]) && has_labels_below(each)) {
    return true;
  }
  const auto tells = [&](const std::string& cell) {
    return is_time_heading(cell) || (is_in_reach(each) && describe_channel(cell, "").name != cell);
  };
  return !each.commented && std::ranges::any_of(cells, tells) &&
         std::ranges::all_of(cells, [](const auto& cell) {
           return cell.empty() || kind_of(cell) == cell_kind::text;
         });
}

AEROMETRY_INLINE bool header_finder::only_describes(const row& each) const {
  const auto cells = std::span(each.cells).first(layout_.width());
  const auto phrases = std::ranges::count_if(cells, [](const std::string& cell) {
    return contains(describe_channel(cell, "").name, " ");
  });
  return each.commented || 2 * phrases > std::ssize(cells) || names_hardware(cells.back()) ||
         (is_setting_label(cells[0]) && &each != rows_.data() && &each - 1 != units_);
}

AEROMETRY_INLINE void header_finder::choose_names() {
  std::vector<const row*> open;
  std::size_t most = 0;
  for (const auto& each : rows_) {
    if (&each != units_ && can_name(each) &&
        (open.empty() || is_in_reach(each) || declares_names(each))) {
      open.push_back(&each);
      most = std::max(most, distinct_names(each));
    }
  }
  std::erase_if(open, [&](const row* each) { return distinct_names(*each) < most; });
  auto found = std::ranges::find_if(open, [&](const row* each) { return declares_names(*each); });
  if (found == open.end()) {
    found = std::ranges::find_if(open, [&](const row* each) { return !only_describes(*each); });
  }
  names_ = found != open.end() ? *found : open.empty() ? nullptr : open[0];
}

AEROMETRY_INLINE const header_finder::row* header_finder::join_groups() {
  for (const row* other : {names_ + 1, names_ == rows_.data() ? nullptr : names_ - 1}) {
    if (other != nullptr && other != rows_.data() + rows_.size() && other != units_ &&
        !other->commented &&
        (row_match(other->cells, layout_).numbers == 0 ||
         (other < names_ && other->cells[0] == names_->cells[0])) &&
        join(*std::max(other, names_), *std::min(other, names_))) {
      return other;
    }
  }
  return nullptr;
}

AEROMETRY_INLINE bool header_finder::join(const row& upper, const row& lower) {
  std::map<std::string, std::size_t> uses;
  std::set<std::string> groups;
  std::size_t count = 0;
  for (std::size_t j = 0; j < layout_.width(); ++j) {
    ++uses[lower.cells[j]];
    groups.insert(layout_.is_read(j) ? upper.cells[j] : "");
    count += layout_.is_read(j) ? 1U : 0U;
  }
  groups.erase("");
  const bool complete = distinct_names(*names_) == count;
  // One text over everything is a title, and a row with no repeats is no row of groups.
  if (groups.empty() || (complete && (groups.size() == 1 || groups.size() == count)) ||
      (groups.size() == 1 && !upper.cells[0].empty()) ||
      (upper.cells[0] != lower.cells[0] && is_setting_label(upper.cells[0]))) {
    return false;
  }
  row joined = lower;
  auto units = layout_.units;
  units.resize(layout_.kinds.size());
  channel group;
  for (std::size_t j = 0; j < layout_.width(); ++j) {
    group = upper.cells[j].empty() ? group : describe_channel(upper.cells[j], "");
    auto& name = joined.cells[j];
    if (name.empty() || name == upper.cells[j]) {
      name = upper.cells[j];
      continue;
    }
    // A group's unit holds only where the group is known to reach.
    if (units[j].empty() && !upper.cells[j].empty() && describe_channel(name, "").unit.empty()) {
      units[j] = group.unit;
    }
    name = (uses[name] > 1 || is_any_number(name)) && !group.name.empty()
               ? text(group.name, ' ', name)
               : name;
  }
  if (distinct_names(joined) < count) {
    return false;
  }
  layout_.names = std::move(joined.cells);
  layout_.units = std::move(units);
  return true;
}

AEROMETRY_INLINE void header_finder::refuse_short_header(const std::string& source) const {
  if (!nearest_) {
    return;
  }
  const row_match match(nearest_->cells, layout_);
  if (match.words > 1 && match.numbers == 0 && !is_assignment(*nearest_) &&
      nearest_->cells.size() < layout_.kinds.size()) {
    fail<file_error>(file_place(source, nearest_->line->number), ": the header has ",
                     nearest_->cells.size(), " names for ", layout_.kinds.size(), " columns; see ",
                     option_named("read_options::delimiter"), ", or leave it out with ",
                     option_named("read_options::skip_lines", text(nearest_->line->number)));
  }
}

}  // namespace aerometry::detail
