#pragma once

#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE bool contains_any(std::string_view text,
                                   std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](std::string_view part) { return contains(text, part); });
}

/// Whether the key is one of the words, joined in either order to a word for sampling. Nothing else
/// may be in it: "sample flow rate" is no rate of sampling.
[[nodiscard]] inline bool is_of_sampling(std::string_view key,
                                         std::initializer_list<std::string_view> words) {
  const auto is_sampling = [](std::string_view word) {
    return is_one_of(word, {"samp", "sample", "samples", "sampling", "smp", "scan", "acq",
                            "acquisition", "daq", "abtast"});
  };
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return (key.starts_with(word) && is_sampling(key.substr(word.size()))) ||
           (key.ends_with(word) && is_sampling(key.substr(0, key.size() - word.size())));
  });
}

AEROMETRY_INLINE timing_key::timing_key(std::string_view key) {
  const bool actual = key.starts_with("actual");  // what the hardware made of the requested rate
  key.remove_prefix(actual ? 6 : 0);
  if (is_one_of(key, {"fs", "srate"}) ||
      is_of_sampling(key, {"rate", "freq", "frequency", "frequenz", "f"})) {
    certainty = actual ? 4 : 3;
  } else if (key == "rate" || key.ends_with("samplerate") || key.ends_with("samplingrate")) {
    certainty = actual ? 4 : 2;
  } else if (is_one_of(key, {"dt", "deltat", "deltax", "timeinterval", "timestep", "increment",
                             "xincrement", "xinc", "tinterval", "hresolution", "wfincrement"}) ||
             is_of_sampling(key, {"interval", "period"})) {
    certainty = 1;
    is_step = true;
  }
}

}  // namespace aerometry::detail
