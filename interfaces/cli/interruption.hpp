#pragma once
// Ctrl-C and its kin end the command at once, as they would anyway, but leave no draft behind.

#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <list>
#include <string>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace cli {

/// While one exists, a signal waits: for a draft to be both made and known, or for all files to be
/// put in place.
class signals_held {
 public:
  signals_held() {
#if __has_include(<unistd.h>)
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
      struct sigaction action {};
      if (sigaction(number, nullptr, &action) == 0 &&
          action.sa_handler != SIG_IGN) {  // as under nohup
        action.sa_handler = on_signal;
        action.sa_flags = 0;  // so that waiting for a pipe ends too
        sigaction(number, &action, nullptr);
      }
    }
#endif
    is_held = true;
  }
  signals_held(const signals_held&) = delete;
  signals_held& operator=(const signals_held&) = delete;
  ~signals_held() {
    is_held = false;
    if (waiting != 0) {
      on_signal(waiting);
    }
  }

  static void remove_on_signal(const std::filesystem::path& draft) {
    static auto* const names =
        new std::list<std::string>;  // which a handler may read until the very end
    const char* const name = names->emplace_back(draft.string()).c_str();
    drafts.at(names->size() - 1) = name;
  }

 private:
  static void on_signal(int number) {
    waiting = number;
    if (is_held) {
      return;
    }
#if __has_include(<unistd.h>)
    for (const char* name : drafts) {
      if (name != nullptr) {
        unlink(name);
      }
    }
#endif
    std::signal(number, SIG_DFL);
    std::raise(number);
  }

  static inline std::atomic<bool> is_held;
  static inline std::atomic<int> waiting;
  static inline std::array<std::atomic<const char*>, 16> drafts;
};

}  // namespace cli
