#pragma once
// The local web server. It knows nothing of the jobs: it hands out the page, and passes on
// requests.

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// The most bytes in a request, with all its files.
inline constexpr std::size_t max_request_size = std::size_t{256} << 20U;
/// The most memory for one request [bytes].
inline constexpr std::size_t max_request_memory = std::size_t{4} << 30U;
/// The most requests that are worked on at once.
inline constexpr int max_running_requests = 4;

struct server_options {
  std::optional<int> port;  ///< 0 is any free one; by default 8095, or any if that is taken
  bool no_browser = false;
  unsigned time_limit = 120;  ///< s, for one request
};

/// Turns the body of a request into that of the reply.
using request_handler = std::function<std::string(std::string_view)>;

/// The files of the page and the example inputs, by name. The build writes this function.
[[nodiscard]] std::map<std::string, std::string_view> embedded_files();

/// The module that gives the page's menus their units, from the library's table.
[[nodiscard]] std::string units_script();

/// Serves until the process is stopped. Each handler answers a POST to /api/ and its name.
void serve(const server_options& options, const std::map<std::string, request_handler>& handlers);

}  // namespace cli
