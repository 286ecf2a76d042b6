#pragma once
// Progress for the user, who should never wait in silence for more than a second.

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <ostream>
#include <streambuf>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>

namespace cli {

/// For a log, it adds a line for each second of a stage. For a terminal, it rewrites one line from
/// the run's first second on. `Clock` is for tests to replace.
template <class Clock = std::chrono::steady_clock>
class progress_printer : private std::streambuf {
 public:
  progress_printer(std::streambuf* target, bool terminal) : out_(target), terminal_(terminal) {}
  progress_printer(const progress_printer&) = delete;
  progress_printer& operator=(const progress_printer&) = delete;

  ~progress_printer() override {
    end_line();
    if (ticker_.joinable()) {
      ticker_.join();
    }
    if (tied_ != nullptr) {
      tied_->tie(nullptr);
    }
  }

  /// Ends the line for good before anything is written to `results`.
  void give_way_to(std::ostream& results) {
    tied_ = &results;
    results.tie(&ender_);
  }

  /// Calls `redraw` from a thread, so that the line lives while a stage tells nothing.
  void start_ticking() {
    try {
      ticker_ = std::thread([this] {
        std::unique_lock lock(mutex_);
        while (!wake_.wait_for(lock, std::chrono::milliseconds(200), [this] { return ended_; })) {
          lock.unlock();
          redraw();
          lock.lock();
        }
      });
    } catch (const std::system_error&) {
      terminal_ = false;  // plain lines need no thread
    }
  }

  void tell(std::string_view stage, double done) {
    const std::scoped_lock lock(mutex_);
    const bool is_new = stage != stage_;
    const bool has_fractions = done < 1 ? done > 0 : done_ > 0;
    done_ = done;
    if (is_new) {
      stage_ = stage;
      last_ = Clock::now();
    } else if (!terminal_ && has_fractions && Clock::now() - last_ > patience) {
      last_ = Clock::now();
      out_ << with_percentage() + '\n' << std::flush;
    }
  }

  /// Prints a line of its own, above that of the progress.
  void print(const std::string& message) {
    const std::scoped_lock lock(mutex_);
    out_ << replacing("") + message + '\n' << std::flush;
  }

  /// Brings a terminal's line up to date.
  void redraw() {
    const std::scoped_lock lock(mutex_);
    const auto taken = std::chrono::floor<std::chrono::seconds>(Clock::now() - start_);
    if (terminal_ && !ended_ && taken >= patience) {
      const auto doing = done_ >= 1 ? "working" : done_ > 0 ? with_percentage() : stage_;
      out_ << replacing(doing + " (" + std::to_string(taken.count()) + " s)") << std::flush;
    }
  }

 private:
  static constexpr std::chrono::seconds patience{1};

  int sync() override {
    end_line();
    return 0;
  }

  void end_line() {
    const std::scoped_lock lock(mutex_);
    out_ << replacing("") << std::flush;
    ended_ = true;
    wake_.notify_all();
  }

  [[nodiscard]] std::string with_percentage() const {
    return stage_ + ": " + std::to_string(static_cast<int>(100 * done_)) + " %";
  }

  /// What turns the line into this one, with no escape codes. The cursor is left at its start.
  [[nodiscard]] std::string replacing(const std::string& line) {
    if (line == shown_) {
      return "";
    }
    auto padded = line;
    padded.resize(std::max(line.size(), shown_.size()), ' ');
    shown_ = line;
    return padded + '\r';
  }

  std::ostream out_;
  bool terminal_;
  std::ostream ender_{this};  ///< flushing it ends the line
  std::ostream* tied_ = nullptr;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool ended_ = false;
  std::string stage_;
  double done_ = 1;
  std::string shown_;
  typename Clock::time_point start_ = Clock::now();
  typename Clock::time_point last_ = start_;
  std::thread ticker_;
};

}  // namespace cli
