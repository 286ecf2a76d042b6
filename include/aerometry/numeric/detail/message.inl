#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/message.hpp>
#include <aerometry/numeric/exceptions.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace aerometry {

[[gnu::noinline]] AEROMETRY_INLINE std::string format_number(double x, int digits) {
  std::array<char, 40> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), x + 0.0,
                                     std::chars_format::general, std::clamp(digits, 1, 17));
  return {buffer.data(), written.ptr};
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE void message_part::append_to(std::string& joined) const {
  if (kind_ == kind::words) {
    joined += words_;
  } else if (kind_ == kind::real) {
    joined += format_number(number_);
  } else {
    joined += kind_ == kind::whole ? std::to_string(static_cast<long long>(bits_))
                                   : std::to_string(bits_);
  }
}

AEROMETRY_INLINE void message_part::append_to(diagnostic& whole) const {
  if (kind_ == kind::data) {
    append(*datum_, whole);
  } else if (kind_ == kind::inner) {
    append(*inner_, whole);
  } else if (kind_ == kind::error) {
    append(stated_cause(*error_), whole);
  } else {
    append_to(whole.words);
  }
}

AEROMETRY_INLINE void message_part::append(const datum& data, diagnostic& whole) {
  const std::string name(data.name);
  diagnostic part{.words = data.spoken ? name : ""};
  switch (data.is) {
    case datum::role::code:
      part.code = name;
      break;
    case datum::role::subject:
      part.subject = name;
      break;
    case datum::role::key:
      part.place.key = name;
      break;
    case datum::role::file:
      part.place = {name, data.line};
      part.words += data.line > 0 ? ", line " + std::to_string(data.line) : "";
      break;
    case datum::role::option:
      part.words.append(data.value.empty() ? "" : " = ").append(data.in_cpp);
      part.options.push_back({name, std::string(data.value), 0, part.words.size()});
  }
  append(part, whole);
}

AEROMETRY_INLINE void message_part::append(const diagnostic& part, diagnostic& whole) {
  const auto fill = [](auto& field, const auto& with) { field = field.empty() ? with : field; };
  fill(whole.code, part.code);
  fill(whole.subject, part.subject);
  whole.place.line = whole.place.file.empty() ? part.place.line : whole.place.line;
  fill(whole.place.file, part.place.file);
  fill(whole.place.key, part.place.key);
  fill(whole.place.items, part.place.items);
  whole.words += part.heading;
  for (const auto& option : part.options) {
    whole.options.emplace_back(option).start += whole.words.size();
  }
  whole.words += part.words;
}

[[gnu::noinline]] AEROMETRY_INLINE std::string join_words(message_parts parts) {
  std::string joined;
  for (const auto& part : parts) {
    part.append_to(joined);
  }
  return joined;
}

[[gnu::noinline]] AEROMETRY_INLINE diagnostic join_parts(message_parts parts) {
  diagnostic joined;
  for (const auto& part : parts) {
    part.append_to(joined);
  }
  return joined;
}

AEROMETRY_INLINE diagnostic headed(const diagnostic& place, const diagnostic& cause) {
  auto whole = place;
  whole.heading = std::exchange(whole.words, {}) + ": ";
  message_part(cause).append_to(whole);
  return whole;
}

}  // namespace aerometry::detail
