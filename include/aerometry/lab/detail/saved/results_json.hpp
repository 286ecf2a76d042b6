#pragma once
// The JSON form of saved results. docs/lab.md describes its keys.

#include <aerometry/lab/detail/saved/lasting_identity.hpp>
#include <aerometry/lab/detail/saved/saved_traits.hpp>
#include <aerometry/uncertainty/budget.hpp>

#if !__has_include(<nlohmann/json.hpp>)
#error "aerometry::lab needs nlohmann/json (nlohmann-json3-dev)."
#endif
#include <nlohmann/json.hpp>

#include <map>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

using json = nlohmann::json;

class results_encoder {
 public:
  [[nodiscard]] json encode(const std::vector<named_quantity>& quantities);

 private:
  [[nodiscard]] json result(const named_quantity& named, std::size_t position);

  [[nodiscard]] json of_input(const input& origin);

  [[nodiscard]] json error(const source_traits& traits);

  origin_list names_;
  traits_list traits_;
  json inputs_ = json::array();
  std::map<identity, std::size_t> places_;  ///< in inputs_
};

[[nodiscard]] std::vector<named_quantity> decode_results(json file);

/// The parser has no limit of its own, and the checksum recurses.
void require_shallow(std::string_view text, int limit);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/results_json.inl>
#endif
