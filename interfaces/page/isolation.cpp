#include "isolation.hpp"

#if __has_include(<sys/wait.h>)

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <vector>

namespace cli {
namespace {

constexpr int reply_descriptor = 3;

void set_limit(int resource, rlim_t most) {
  const rlimit limit{most, most};
  setrlimit(resource, &limit);  // which fails only if the limit is lower already
}

[[noreturn]] void work_in_child(const std::function<std::string()>& work, const work_limits& limits,
                                int pipe_end) {
  // The sockets and pipes of other requests would stay open for as long as this one runs.
  constexpr int beyond_any_in_use = 1024;
  dup2(pipe_end, reply_descriptor);
  for (int descriptor = reply_descriptor + 1; descriptor < beyond_any_in_use; ++descriptor) {
    close(descriptor);
  }
  set_limit(RLIMIT_CORE, 0);
  // UBSan opens a pipe to probe an address, and ASan's shadow memory is beyond any limit.
#ifndef AEROMETRY_SANITIZED
  set_limit(RLIMIT_NOFILE, 0);
  set_limit(RLIMIT_DATA, limits.memory);
#endif
  std::signal(SIGALRM, SIG_DFL);
  alarm(limits.seconds);
  try {
    const auto reply = work();
    for (std::string_view rest = reply; !rest.empty();) {
      const auto written = write(reply_descriptor, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) {
        _exit(1);
      }
      rest.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
    }
  } catch (const std::exception&) {
    _exit(1);
  }
  _exit(0);
}

[[nodiscard]] std::string read_to_end(int descriptor) {
  std::string bytes;
  std::vector<char> block(std::size_t{1} << 16U);
  for (ssize_t count = 0; (count = read(descriptor, block.data(), block.size())) != 0;) {
    if (count < 0 && errno != EINTR) {
      break;
    }
    bytes.append(block.data(), count < 0 ? 0 : static_cast<std::size_t>(count));
  }
  return bytes;
}

}  // namespace

// The server's threads never run the library, so the child finds none of its locks held.
std::string run_isolated(const std::function<std::string()>& work, const work_limits& limits) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "the work cannot be started");
  }
  const pid_t child = fork();
  const int cause = errno;
  if (child == 0) {
    work_in_child(work, limits, ends[1]);
  }
  close(ends[1]);
  auto reply = read_to_end(ends[0]);
  close(ends[0]);
  if (child < 0) {
    throw std::system_error(cause, std::generic_category(), "the work cannot be started");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
    throw std::runtime_error("the work passed its limit of " + std::to_string(limits.seconds) +
                             " s; run it in a terminal, or serve with a longer time limit");
  }
  if (status != 0) {
    throw std::runtime_error("the work ended without a result; it may need over " +
                             std::to_string(limits.memory >> 30U) + " GiB of memory");
  }
  return reply;
}

}  // namespace cli

#else

std::string cli::run_isolated(const std::function<std::string()>& work, const work_limits&) {
  return work();
}

#endif
