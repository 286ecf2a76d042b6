#include "isolation.hpp"

#if __has_include(<sys/wait.h>)

#include <netinet/in.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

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
constexpr int beyond_any_in_use = 1024;  ///< of descriptors

/// The socket of a connection, which cpp-httplib does not give to its handlers; or -1.
[[nodiscard]] int socket_of(const connection& wanted) {
  for (int descriptor = 0; descriptor < beyond_any_in_use; ++descriptor) {
    const auto has_port = [descriptor](const auto& get_name, int port) {
      sockaddr_in address{};
      socklen_t size = sizeof address;
      return get_name(descriptor, reinterpret_cast<sockaddr*>(&address), &size) == 0 &&
             address.sin_family == AF_INET && ntohs(address.sin_port) == port;
    };
    if (has_port(getpeername, wanted.peer_port) && has_port(getsockname, wanted.own_port)) {
      return descriptor;
    }
  }
  return -1;
}

/// Waits for the first bytes of the reply. Tells whether the asker has hung up before that.
[[nodiscard]] bool is_abandoned(int reply, int asker) {
  std::array<pollfd, 2> watched{{{reply, POLLIN, 0}, {asker, POLLIN, 0}}};
  while (watched[0].revents == 0 &&
         (poll(watched.data(), watched.size(), -1) > 0 || errno == EINTR)) {
    char stray = 0;
    if (watched[1].revents != 0 && recv(asker, &stray, 1, MSG_DONTWAIT) <= 0) {
      return true;
    }
  }
  return false;
}

void set_limit(int resource, rlim_t most) {
  const rlimit limit{most, most};
  setrlimit(resource, &limit);  // which fails only if the limit is lower already
}

[[noreturn]] void work_in_child(const std::function<std::string()>& work, const work_limits& limits,
                                int pipe_end, pid_t server) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != server) {
    _exit(1);
  }
  // The sockets and pipes of other requests would stay open for as long as this one runs.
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
  const pid_t server = getpid();
  const pid_t child = fork();
  const int cause = errno;
  if (child == 0) {
    work_in_child(work, limits, ends[1], server);
  }
  close(ends[1]);
  if (child > 0 && is_abandoned(ends[0], socket_of(limits.asker))) {
    kill(child, SIGKILL);
  }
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
