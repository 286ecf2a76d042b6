#pragma once

#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <span>

namespace aerometry::lab::detail {

/// Structs and cells are followed this deep, and each array of them to this many elements.
inline constexpr int max_array_nesting = 16;
inline constexpr std::size_t max_container_size = 1000;

AEROMETRY_INLINE void array_chooser::leave_out(const std::string& name, unusable why) {
  constexpr std::size_t most_variables = 200'000;
  if (raw_.left_out.size() + numbers_.size() > most_variables) {
    fail<file_error>(file_place(raw_.source), ": it has more than the limit of ", most_variables,
                     " variables and fields");
  }
  if (why.holds_numbers && raw_.warnings.size() < 10 && options_.variables.empty()) {
    raw_.warnings.add(warning("array_unusable", file_place(raw_.source), ": '", naming(name),
                              "' is left out: it is ", why.reason, "."));
  }
  raw_.left_out.push_back({name, std::move(why.reason)});
}

AEROMETRY_INLINE bool array_chooser::enter(const std::string& name, std::size_t elements,
                                           int depth) {
  if (elements == 0 || elements > max_container_size || depth >= max_array_nesting) {
    leave_out(name, elements == 0 ? "empty"
                                  : text("over the limits of ", max_container_size,
                                         " structs or cells, nested ", max_array_nesting, " deep"));
    return false;
  }
  return true;
}

AEROMETRY_INLINE void array_chooser::offer(const std::string& name, const stored_array& array,
                                           const byte_source& read, const std::string& unit) {
  if (array.rows == 0 || array.columns == 0) {
    leave_out(name, "empty");
  } else if (array.rows == 1 && array.columns == 1) {
    leave_out(name, "a single number");
    array.for_each_run(
        read, [&](std::size_t /*first*/, auto values) { offer_setting(name, values[0], unit); });
  } else {
    offer_array(name, array, read, unit);
  }
}

AEROMETRY_INLINE void array_chooser::offer_setting(const std::string& name, double value,
                                                   const std::string& unit) {
  numbers_.push_back({name, value, unit});
}

AEROMETRY_INLINE record array_chooser::finish() {
  if (arrays_.empty()) {
    gather_points();
  }
  check_choice();
  std::string others;
  for (auto& each : arrays_) {
    if (each.length != length_ || !(each.is_time || each.wanted)) {
      const auto size = text(each.rows, " × ", each.columns);
      leave_out(each.name, text("an array of ", size,
                                each.wanted ? ", which is shorter" : ", which was not chosen"));
      others += each.wanted && others.size() < 400
                    ? text(others.empty() ? "" : ", ", each.name, " (", size, ")")
                    : "";
      each.channels.clear();
    } else if (each.channels.empty()) {
      (void)rows_are_channels(text(raw_.source, ", '", each.name, "'"), each.rows, each.columns,
                              options_);
    }
  }
  if (!others.empty()) {
    raw_.warnings.add(warning("arrays_left_out", file_place(raw_.source), ": the arrays of ",
                              length_, " samples are read, and not ", others, "; choose with ",
                              option_named("read_options::variables"), "."));
  }
  const auto rate_name = take_timing();
  take_channels();
  auto result = build_array_record(std::move(raw_), options_);
  if (result.time_base.empty() && result.rate) {
    result.time_base = rate_name;
    std::erase_if(result.left_out, [&](const omission& each) { return each.name == rate_name; });
  }
  return result;
}

AEROMETRY_INLINE bool array_chooser::is_meant(const std::string& name, const std::string& choice) {
  return name == choice || field_of(name) == choice ||
         (name.starts_with(choice) && contains(".({", name.substr(choice.size(), 1)));
}

AEROMETRY_INLINE void array_chooser::offer_array(const std::string& name, const stored_array& array,
                                                 const byte_source& read, const std::string& unit) {
  const bool is_vector = array.rows == 1 || array.columns == 1;
  const bool by_rows = is_vector || options_.channels_in == channel_layout::shorter_axis
                           ? array.rows < array.columns
                           : options_.channels_in == channel_layout::rows;
  const auto& choices = options_.variables;
  offered_array next{name,
                     array.rows,
                     array.columns,
                     by_rows ? array.columns : array.rows,
                     choices.empty() || std::any_of(choices.begin(), choices.end(),
                                                    [&](const std::string& choice) {
                                                      return is_meant(name, choice);
                                                    }),
                     is_vector && is_time_heading(field_of(name)),
                     unit};
  if (next.wanted && next.length > length_) {
    length_ = next.length;
    values_ = channels_ = 0;
    for (auto& each : arrays_) {
      each.channels.resize(each.length < length_ ? 0 : each.channels.size());
    }
  }
  const bool ambiguous =
      array.rows == array.columns && options_.channels_in == channel_layout::shorter_axis;
  if (next.length >= length_ && (next.wanted || next.is_time) && !ambiguous) {
    const std::size_t count = by_rows ? array.rows : array.columns;
    channels_ += count;
    if (count > max_record_columns || channels_ > max_record_columns ||
        next.length > (max_record_values - values_) / count) {
      fail<file_error>(file_place(raw_.source), ": with '", name, "' it is over the limits of ",
                       max_record_columns, " channels and ", max_record_values,
                       " values; choose with ", option_named("read_options::variables"));
    }
    values_ += count * next.length;
    if (!options_.stream_above) {
      require_room(raw_.source, values_);
    }
    next.channels.resize(count);
    array.read_into(next.channels, by_rows, read, raw_.pool);
  }
  if (arrays_.size() >= max_record_columns) {
    fail<file_error>(file_place(raw_.source), ": it has more than the limit of ",
                     max_record_columns, " arrays");
  }
  arrays_.push_back(std::move(next));
}

AEROMETRY_INLINE void array_chooser::gather_points() {
  std::map<std::string, std::vector<double>> fields;
  std::set<std::string> gathered;
  std::vector<std::string> order;
  for (const auto& [name, value, unit] : numbers_) {
    const auto open = name.find('(');
    const auto whole = name.substr(0, open) + name.substr(name.find(')') + 1);
    // A field that some struct lacks ends there, and is then shorter than the others.
    if (open != std::string::npos &&
        name.substr(open).starts_with(text('(', fields[whole].size() + 1, ')'))) {
      order.resize(order.size() + (fields[whole].empty() ? 1 : 0), whole);
      fields[whole].push_back(value);
      gathered.insert(name);
    }
  }
  std::erase_if(numbers_, [&](const named_number& each) { return gathered.contains(each.name); });
  std::erase_if(raw_.left_out, [&](const omission& each) { return gathered.contains(each.name); });
  for (const auto& name : order) {
    offer(name, {fields[name].size(), 1, element_of<double>}, [&](std::span<char> bytes) {
      std::memcpy(bytes.data(), fields[name].data(), bytes.size());
    });
  }
}

AEROMETRY_INLINE std::string array_chooser::contents() const {
  std::string list;
  for (const auto& each : arrays_) {
    list +=
        list.size() < 1000 ? text(", ", each.name, " (", each.rows, " × ", each.columns, ")") : "";
  }
  for (const auto& each : raw_.left_out) {
    list += list.size() < 1000 ? text(", ", each.name, " (", each.reason, ")") : "";
  }
  return list.empty() ? "nothing" : list.substr(2);
}

AEROMETRY_INLINE void array_chooser::check_choice() {
  for (const auto& choice : options_.variables) {
    std::size_t longest = 0;
    for (const auto& each : arrays_) {
      longest = std::max(longest, is_meant(each.name, choice) ? each.length : 0);
    }
    if (longest == 0) {
      fail<file_error>(file_place(raw_.source), ": it has no real vector or matrix '", choice,
                       "'; it holds ", contents());
    }
    if (longest != length_) {
      fail<file_error>(file_place(raw_.source), ": '", choice, "' has ", longest,
                       " samples, and another of the chosen arrays ", length_);
    }
  }
  if (arrays_.empty()) {
    fail<file_error>(file_place(raw_.source), ": it has no real vector or matrix; it holds ",
                     contents());
  }
  std::set<std::string> owners;  // of the chosen arrays, and the structs around those
  for (const auto& each : arrays_) {
    for (auto owner = owner_of(each.name);
         each.wanted && each.length == length_ && owners.insert(owner).second && !owner.empty();) {
      owner = owner_of(owner.substr(0, owner.size() - 1));
    }
  }
  for (auto& each : arrays_) {
    each.is_time = each.is_time && owners.contains(owner_of(each.name));
  }
  owners_ = std::move(owners);
}

AEROMETRY_INLINE std::string array_chooser::take_timing() {
  std::set<std::string> foreign;
  for (const auto& each : arrays_) {
    foreign.insert(owners_.contains(owner_of(each.name)) ? "." : owner_of(each.name));
    (each.channels.empty() ? foreign : owners_).insert(each.name + '.');  // for its attributes
  }
  std::pair<std::ptrdiff_t, int> best{-2, 0};
  std::string chosen;
  for (const auto& [name, value, stated] : numbers_) {
    const auto owner = owner_of(name);
    auto key = setting_key(field_of(name));
    raw_.start_time = key == "starttimes" && std::isfinite(value) ? value : raw_.start_time;
    auto scale = unit_of(field_of(name), key);
    const timing_key timing(key);
    if (!stated.empty()) {
      scale = find_unit(stated).value_or(unit());
      if (scale.measures != (timing.is_step ? dimension::time : dimension::frequency)) {
        continue;
      }
    }
    const double rate = timing.is_step ? rate_from_step(scale.to_si(value)) : scale.to_si(value);
    // Beside arrays, dx and an increment may be of anything, and dT is a temperature.
    if (timing.certainty == 0 || is_one_of(key, {"increment", "deltax"}) ||
        is_one_of(field_of(name), {"dT", "deltaT"}) || foreign.contains(owner) ||
        !(std::isnormal(rate) && rate > 0)) {
      continue;
    }
    const std::pair rank{owners_.contains(owner) ? std::count(owner.begin(), owner.end(), '.') : -1,
                         timing.certainty};
    // Within one struct, the surer name settles it.
    const bool rival = rank.first == best.first && (rank == best || owner != owner_of(chosen));
    if (rival && std::abs(rate / raw_.rate.value_or(rate) - 1) > 1e-3) {
      raw_.irregularity =
          text(raw_.source, ": '", chosen, "' and '", name, "' give different rates");
    } else if (rank > best) {
      raw_.irregularity.erase(rival ? raw_.irregularity.size() : 0);
      best = rank;
      chosen = name;
      raw_.rate = rate;
    }
  }
  return chosen;
}

AEROMETRY_INLINE unit array_chooser::unit_of(const std::string& name, std::string& key) {
  const auto suffix = folded(name).ends_with("hz") && !contains(name, "_")
                          ? "Hz"
                          : name.substr(name.rfind('_') + 1);
  const auto found = find_unit(suffix);
  if (timing_key(key).certainty > 0 || !found || suffix.size() >= key.size() ||
      found->measures != (timing_key(key.substr(0, key.size() - suffix.size())).is_step
                              ? dimension::time
                              : dimension::frequency)) {
    return {};
  }
  key.resize(key.size() - suffix.size());
  return *found;
}

AEROMETRY_INLINE void array_chooser::take_channels() {
  std::erase_if(arrays_, [](const offered_array& each) { return each.channels.empty(); });
  auto shared = owner_of(arrays_[0].name);
  for (const auto& each : arrays_) {
    while (!each.name.starts_with(shared)) {
      shared = owner_of(shared.substr(0, shared.size() - 1));
    }
  }
  for (auto& each : arrays_) {
    for (std::size_t k = 0; k < each.channels.size(); ++k) {
      auto& column = each.channels[k];
      const auto heading = each.is_time                ? field_of(each.name)
                           : each.channels.size() == 1 ? each.name
                                                       : text(each.name, ' ', k + 1);
      column.description =
          describe_channel(each.is_time ? heading : heading.substr(shared.size()), each.unit);
      column.description.heading = heading;
      column.position = raw_.columns.size();
      raw_.columns.push_back(std::move(column));
    }
  }
}

}  // namespace aerometry::lab::detail
