#pragma once
// Work under hard limits. No job need watch the clock, and none can take the server down with it.

#include <cstddef>
#include <functional>
#include <string>

namespace cli {

/// The ports of a TCP connection on the loopback address.
struct connection {
  int own_port = 0;
  int peer_port = 0;
};

struct work_limits {
  unsigned seconds = 0;
  std::size_t memory = 0;  ///< bytes
  connection asker{};      ///< the work is stopped if this is closed
};

/// Returns what `work` returns, from a process of its own that can open no file. Throws
/// std::runtime_error with the cause if that does not finish. On Linux it ends with this process. A
/// system without fork runs the work directly, with no limits.
[[nodiscard]] std::string run_isolated(const std::function<std::string()>& work,
                                       const work_limits& limits);

}  // namespace cli
