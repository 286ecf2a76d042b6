#pragma once
// Errors that say where in a file their cause lies.

#include <aerometry/io/record.hpp>
#include <aerometry/numeric/error.hpp>

#include <string>

namespace aerometry::lab::detail {

using namespace aerometry::detail;  // so that `detail::` means the same here as in the library

/// Runs `action`, and heads any of the library's errors with place(), which gives a diagnostic.
template <class Place, class Action>
auto with_place(const Place& place, const Action& action) {
  try {
    return action();
  } catch (const input_error& error) {
    throw file_error(headed(place(), stated_cause(error)));
  } catch (const solve_error& error) {
    throw file_error(headed(place(), stated_cause(error)));
  } catch (const domain_error& error) {
    throw file_error(headed(place(), stated_cause(error)));
  }
}

template <class Action>
auto about_file(const std::string& name, const Action& action) {
  return with_place([&] { return message(file_place(name)); }, action);
}

/// A record that a user has put together may be empty, or lack a description for some samples.
inline void require_samples(const record& data, bool may_be_streamed = false) {
  if (!data.streamed.empty()) {
    require(may_be_streamed, data.source, ": it is streamed, but is needed in memory here");
    require(data.streamed.size() == data.channels.size() &&
                std::ranges::all_of(data.streamed,
                                    [&](const auto& each) {
                                      return each.size() == data.length() && each.size() > 0;
                                    }),
            data.source, ": it needs equally many samples for each channel");
    return;
  }
  require(data.samples.size() > 0 && data.channels.size() == data.samples.shape(0), data.source,
          data.source.empty() ? "" : ": ", "the record names ", data.channels.size(),
          " channel(s), and its samples are ", data.samples.shape(0), " × ", data.length(),
          "; it needs a row of samples for each");
}

}  // namespace aerometry::lab::detail
