#pragma once
// Makes a record of a file of named arrays: the longest become channels, a number may give the
// rate, and the rest are named.

#include <aerometry/io/detail/record/stored_array.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// Why an array cannot be a channel.
struct unusable {
  std::string reason;
  bool holds_numbers = false;  ///< so that the user may have meant it, and is warned
};

class array_chooser {
 public:
  array_chooser(const std::string& source, const read_options& options)
      : options_(options), raw_{.source = source, .pool = block_pool(options.stream_above)} {}

  [[nodiscard]] const std::string& source() const { return raw_.source; }

  void leave_out(const std::string& name, std::string reason) {
    leave_out(name, unusable{std::move(reason)});
  }

  void leave_out(const std::string& name, unusable why);

  /// Whether to look into a struct or cell array.
  [[nodiscard]] bool enter(const std::string& name, std::size_t elements, int depth);

  /// `read` is called only if the array may be needed. Its name is a path, such as run(2).p.
  void offer(const std::string& name, const stored_array& array, const byte_source& read,
             const std::string& unit = "");

  /// A number that may give the rate, such as an attribute: run.fs, or run.p.fs for one array.
  void offer_setting(const std::string& name, double value, const std::string& unit);

  [[nodiscard]] record finish();

 private:
  struct offered_array {
    std::string name;
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::size_t length = 0;
    bool wanted = true;
    bool is_time = false;  ///< which goes with the chosen arrays of its length and struct
    std::string unit{};
    std::vector<raw_column> channels{};
  };

  struct named_number {
    std::string name;
    double value = 0;
    std::string unit{};
  };

  /// The struct that holds it, with the dot; empty at the top.
  [[nodiscard]] static std::string owner_of(const std::string& name) {
    return name.substr(0, name.rfind('.') + 1);
  }
  [[nodiscard]] static std::string field_of(const std::string& name) {
    return name.substr(name.rfind('.') + 1);
  }

  [[nodiscard]] static bool is_meant(const std::string& name, const std::string& choice);

  void offer_array(const std::string& name, const stored_array& array, const byte_source& read,
                   const std::string& unit);

  /// An array of structs that hold single numbers is a table of test points: s(1).L, s(2).L, ...
  void gather_points();

  [[nodiscard]] std::string contents() const;

  void check_choice();

  /// Sets the rate and the start, and returns the name of the number that gave the rate. One in the
  /// struct of the channels counts most, and one in that of other arrays not at all.
  std::string take_timing();

  /// The unit that ends a name such as fs_kHz or dt_ms, which is then taken off `key`.
  [[nodiscard]] static unit unit_of(const std::string& name, std::string& key);

  /// The names lose the struct that they all share, and the headings keep it.
  void take_channels();

  const read_options& options_;
  raw_record raw_;
  std::vector<offered_array> arrays_;
  std::vector<named_number> numbers_;
  std::set<std::string> owners_;
  std::size_t length_ = 0;  ///< of the longest array that is wanted
  std::size_t channels_ = 0;
  std::size_t values_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/array_chooser.inl>
#endif
