#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/directions.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<error_direction> error_directions(
    std::span<const measured<double>> quantities, joining rule) {
  struct entry {
    const input* origin;
    const component* part;
    std::size_t quantity;
    double sensitivity;
  };
  std::vector<entry> found;
  for (std::size_t j = 0; j < quantities.size(); ++j) {
    for (const auto& [origin, sensitivity] : quantities[j].gradient().terms()) {
      for (const auto& part : origin->components()) {
        if (part.size != 0 && sensitivity != 0) {
          found.push_back({origin.get(), &part, j, sensitivity});
        }
      }
    }
  }
  std::vector<entry> entries;
  for (const auto& place : order_by(found, [](const entry& each) { return each.part->source; })) {
    entries.push_back(found[place.second]);
  }

  const auto is_plain = [](const source_traits& traits) {
    return traits.shape == distribution::normal && std::isinf(traits.dof);
  };
  const auto joins = [&](const source_traits& a, const source_traits& b) {
    return rule == joining::all ||
           (rule == joining::same_kind ? a.kind == b.kind : is_plain(a) && is_plain(b));
  };
  std::vector<error_direction> directions;
  identity previous_owner = 0;  // the input that the last direction belongs to alone, if any
  for (auto first = entries.begin(); first != entries.end();) {
    const auto last = std::find_if(first, entries.end(), [&](const entry& e) {
      return e.part->source != first->part->source;
    });
    error_direction direction{first->origin->label, first->part->traits.get(), {}};
    identity owner = first->origin->id;
    for (auto each = first; each != last; ++each) {
      direction.moves.emplace_back(each->quantity, each->sensitivity * each->part->size);
      if (owner != 0 && each->origin->id != owner) {
        owner = 0;
        direction.label = text("the error '", direction.traits->label, "' common to ",
                               direction.label, " and ", each->origin->label);
      }
    }
    if (owner != 0 && owner == previous_owner &&
        joins(*directions.back().traits, *direction.traits)) {
      for (std::size_t k = 0; k < direction.moves.size(); ++k) {
        double& move = directions.back().moves[k].second;
        move = std::copysign(std::hypot(move, direction.moves[k].second), move);
      }
    } else {
      directions.push_back(std::move(direction));
    }
    previous_owner = owner;
    first = last;
  }
  return directions;
}

}  // namespace aerometry::detail
