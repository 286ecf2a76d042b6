#include "server.hpp"

#include "isolation.hpp"

#include <httplib.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cstdlib>
#include <iostream>
#include <stdexcept>

namespace cli {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr int usual_port = 8095;

void refuse(httplib::Response& response, int status, const std::string& cause) {
  response.status = status;
  response.set_content(cause, "text/plain; charset=utf-8");
}

/// Another site can make a browser send requests here. They carry its Origin; or its Host, if it
/// has pointed its own name at this machine.
[[nodiscard]] bool is_foreign(const httplib::Request& request, int port) {
  const auto host = request.get_header_value("Host");
  const auto is_own = [&](const std::string& name) {
    return host == name + ':' + std::to_string(port) || (port == 80 && host == name);
  };
  return request.get_header_value_count("Host") != 1 ||
         !(is_own(loopback) || is_own("localhost")) ||
         request.get_header_value_count("Origin") > 1 ||
         (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host);
}

/// Judges a request by its headers, before any of its body is read.
[[nodiscard]] bool is_refused(const httplib::Request& request, httplib::Response& response,
                              int port) {
  const auto stated = request.get_header_value("Content-Length");
  const char* const end = stated.data() + stated.size();
  std::size_t size = 0;
  const auto parsed = std::from_chars(stated.data(), end, size);
  if (is_foreign(request, port)) {
    refuse(response, 403, "only this server's own page may use it");
  } else if (request.method != "POST") {
    if (request.method == "GET" || request.method == "HEAD") {
      return false;
    }
    refuse(response, 405, "only GET and POST are served");
  } else if (stated.empty() || parsed.ptr != end || request.has_header("Transfer-Encoding") ||
             request.has_header("Content-Encoding")) {
    refuse(response, 411, "a request must state its length, and be neither chunked nor packed");
  } else if (parsed.ec != std::errc() || size > max_request_size) {
    refuse(response, 413,
           "the files pass the limit of " + std::to_string(max_request_size >> 20U) +
               " MiB; run the job in a terminal");
  } else {
    return false;
  }
  return true;
}

[[nodiscard]] const char* type_of(const std::string& name) {
  return name.ends_with(".html")  ? "text/html; charset=utf-8"
         : name.ends_with(".css") ? "text/css; charset=utf-8"
         : name.ends_with(".js")  ? "text/javascript; charset=utf-8"
         : name.ends_with(".md")  ? "text/plain; charset=utf-8"
         : name.ends_with(".svg") ? "image/svg+xml"
                                  : "application/octet-stream";
}

void harden(httplib::Server& server) {
  // Reports bring their own style. No script runs but the page's, and nothing is fetched elsewhere.
  server.set_default_headers(
      {{"Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cross-Origin-Resource-Policy", "same-origin"},
       {"Cache-Control", "no-store"}});
  // The unread body of a refused request would otherwise be taken for the next request.
  server.set_keep_alive_max_count(1);
  server.set_payload_max_length(max_request_size);
  server.set_tcp_nodelay(true);
  // httplib's default lets a second server share the port, and take half of the requests.
  server.set_socket_options([]([[maybe_unused]] socket_t listener) {
#ifndef _WIN32
    const int yes = 1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
#endif
  });
  // A browser opens connections ahead of need, and each takes a thread.
  server.new_task_queue = [] { return new httplib::ThreadPool(16); };
}

[[nodiscard]] int bind_port(httplib::Server& server, const std::optional<int>& wanted) {
  const int first = wanted.value_or(usual_port);
  if (first != 0 && server.bind_to_port(loopback, first)) {
    return first;
  }
  const int any = wanted.value_or(0) == 0 ? server.bind_to_any_port(loopback) : -1;
  if (any < 0) {
    throw std::runtime_error("port " + std::to_string(first) +
                             " is taken or not allowed; choose another with --port");
  }
  return any;
}

void open_browser(const std::string& address) {
#if defined(_WIN32)
  const auto line = "start " + address;
#elif defined(__APPLE__)
  const auto line = "open " + address;
#else
  const auto line = "xdg-open " + address + " </dev/null >/dev/null 2>&1 &";
#endif
  // The address has been printed, so a failure costs nothing. No other thread runs yet.
  [[maybe_unused]] const int status = std::system(line.c_str());  // NOLINT(concurrency-mt-unsafe)
}

}  // namespace

void serve(const server_options& options, const std::map<std::string, request_handler>& handlers) {
  httplib::Server server;
  harden(server);
  const int port = bind_port(server, options.port);
  const auto units = units_script();
  auto files = embedded_files();
  files["units.js"] = units;
  // Not by the server's routes, whose regular expressions recurse on each letter of a path.
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    using enum httplib::Server::HandlerResponse;
    if (is_refused(request, response, port)) {
      return Handled;
    }
    const auto& path = request.path;
    if (request.method == "POST" && path.starts_with("/api/") &&
        handlers.contains(path.substr(5))) {
      return Unhandled;
    }
    const auto found = files.find(path.size() > 1 ? path.substr(1) : "index.html");
    if (request.method == "POST" || found == files.end()) {
      refuse(response, 404, "there is no such page");
    } else {
      response.set_content(found->second.data(), found->second.size(), type_of(found->first));
    }
    return Handled;
  });
  std::atomic<int> running = 0;
  for (const auto& each : handlers) {
    server.Post("/api/" + each.first, [&](const httplib::Request& request,
                                          httplib::Response& response) {
      try {
        if (++running > max_running_requests) {
          refuse(response, 503, "the server is busy with other jobs; try again when they are done");
        } else {
          response.body =
              run_isolated([&] { return each.second(request.body); },
                           {options.time_limit, max_request_memory, {port, request.remote_port}});
          response.set_header("Content-Type", "application/octet-stream");
        }
      } catch (const std::exception& error) {
        refuse(response, 422, error.what());
      }
      --running;
    });
  }
  const auto address = std::string("http://") + loopback + ':' + std::to_string(port) + '/';
  std::cout << "The page is at " << address << " until you press Ctrl+C.\n" << std::flush;
  if (!options.no_browser) {
    open_browser(address);
  }
  if (!server.listen_after_bind()) {
    throw std::runtime_error("the server can no longer listen on " + address);
  }
}

}  // namespace cli
