#pragma once
// The JSON form of saved results. docs/reference/files.md describes its keys.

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

inline constexpr std::string_view results_format = "aerometry results";

/// Collects the inputs and the errors that quantities refer to by their places.
class results_encoder {
 public:
  /// With `for_copy`, an input also keeps how its errors follow its reading, which fits use.
  explicit results_encoder(bool for_copy = false) : for_copy_(for_copy) {}

  [[nodiscard]] json encode(const std::vector<named_quantity>& quantities);

  [[nodiscard]] std::string name_of(identity id) { return names_.written(id); }
  [[nodiscard]] std::size_t place_of(const source_traits& traits) {
    return traits_.place_of(traits);
  }
  [[nodiscard]] std::size_t place_of(const input& origin);
  [[nodiscard]] json terms_of(const gradient& slopes);
  [[nodiscard]] json slopeless_of(const doubts& doubted);

  /// The keys "origins", "errors" and "inputs", once all is placed.
  [[nodiscard]] json tables();

 private:
  [[nodiscard]] json result(const named_quantity& named, std::size_t position);

  [[nodiscard]] json of_input(const input& origin);

  [[nodiscard]] json error(const source_traits& traits);

  bool for_copy_;
  origin_list names_;
  traits_list traits_;
  json inputs_ = json::array();
  std::map<identity, std::size_t> places_;  ///< in inputs_
};

/// What results_encoder::tables wrote.
struct decoded_tables {
  origin_list names;
  std::vector<traits_ptr> errors;
  std::vector<input_ptr> inputs;

  explicit decoded_tables(const json& file);

  [[nodiscard]] gradient gradient_of(const json& terms) const;
  [[nodiscard]] doubts doubts_of(const diagnostic_list& warnings, const json& slopeless) const;
};

template <class Item>
[[nodiscard]] const Item& item_at(const std::vector<Item>& items, const json& place) {
  require(place.is_number_unsigned() && place.get<std::size_t>() < items.size(),
          "it is damaged: an entry refers to one that is not there");
  return items[place.get<std::size_t>()];
}

[[nodiscard]] std::vector<named_quantity> decode_results(json file);

/// The parser has no limit of its own, and the checksum recurses.
void require_shallow(std::string_view text, int limit);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/results_json.inl>
#endif
