#pragma once
// The equations of a test: numbered slots for its quantities, and steps that fill some from others.
// The steps are generic, so a point runs on measured values for its uncertainties, and on plain
// numbers for the linearity check and for Monte Carlo.

#include <aerometry/lab/detail/reduction/log_column.hpp>
#include <aerometry/lab/expression.hpp>
#include <aerometry/probes/calibration.hpp>
#include <aerometry/probes/peaks.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

using slot = std::size_t;
using slot_list = std::vector<slot>;

/// The dimension of an SI unit.
[[nodiscard]] inline si_dimension si(std::string_view unit_text) {
  return parse_compound_unit(unit_text).measures;
}

/// An error whose 95 % interval is not symmetric.
struct lopsided_error {
  identity input;
  double symmetric;  ///< its U95
  interval limits;   ///< about 0
};

/// A statistic's argument on every row of a point.
struct row_series {
  slot place = 0;
  std::vector<double> values{};
  std::vector<std::uint16_t> cells{};  ///< of each row of a long record, on a grid over its columns
};

/// The value in each slot at one test point.
template <expression_scalar T>
struct frame {
  /// Whether steps are to estimate errors from the data, and to warn. They put those errors in
  /// argument slots, where a run on plain numbers finds its draws of them.
  static constexpr bool estimates = std::same_as<T, measured<double>>;

  std::vector<T> values;
  double row = 0;  ///< the middle one of the point, counted through all logs
  std::span<const double> keys{};
  diagnostic_list warnings{};
  std::size_t rows = 1;
  std::vector<column_reading> readings{};  ///< of the columns that vary over the rows
  bool is_row = false;  ///< whether it is one row of a point, whose errors are estimated already
  std::optional<double> rate{};  ///< of its rows [Hz]
  std::map<std::string, row_series> series{};
  std::vector<lopsided_error> lopsided{};
  std::map<std::string, std::size_t> beyond{};  ///< how many rows lay outside each calibration

  [[nodiscard]] T& operator[](slot place) { return values[place]; }
  [[nodiscard]] std::vector<T> operator[](const slot_list& places) const {
    std::vector<T> found;
    found.reserve(places.size());
    for (const slot place : places) {
      found.push_back(values[place]);
    }
    return found;
  }
  /// Slots that were added together, without a copy.
  [[nodiscard]] std::span<const T> view(const slot_list& consecutive) const {
    return std::span(values).subspan(consecutive.front(), consecutive.size());
  }
  void set(const slot_list& places, std::vector<T> found) {
    for (std::size_t k = 0; k < places.size(); ++k) {
      values[places[k]] = std::move(found[k]);
    }
  }
};

/// The slots that a statistic needs, on a block of rows.
using block_frame = std::map<slot, row_block>;

enum class slot_role {
  argument,  ///< an input, or an error that a step estimates
  working,   ///< computed, and not shown
  result,
  tap  ///< a result of which there are too many for a summary
};

struct slot_description {
  std::string name;  ///< empty if the user cannot refer to it
  quantity_type type;
  slot_role role = slot_role::argument;
};

/// A calibration or a table.
struct test_function {
  std::function<double(std::span<const double>)> on_numbers;
  std::function<measured<double>(std::span<const measured<double>>)>
      on_measured;  ///< as if it were exact
  std::function<measured<double>(std::span<const double>)> error;
  /// Perhaps a quicker way on many rows, from a column for each argument.
  std::function<void(std::span<const std::span<const double>>, std::span<double>)> on_rows{};
  std::function<bool(std::span<const double>)> covers{};  ///< the region is convex
  std::vector<std::optional<si_dimension>> takes{};       ///< none for a column with no unit
  si_dimension gives{};
};

class test_model {
 public:
  std::set<std::string> found_later;  ///< the names that only the survey across the points gives
  slot_list kept;                     ///< the calls that it needs of each point
  std::size_t epochs = peak_estimator::usual_epochs;
  [[nodiscard]] const std::vector<slot_description>& slots() const { return slots_; }

  [[nodiscard]] slot_list with_role(slot_role role) const;

  [[nodiscard]] std::optional<slot> find(const std::string& name) const;

  [[nodiscard]] std::string unknown(const std::string& name) const;

  /// `given` is the setting that asks for it.
  slot add(slot_description description, const setting& given);
  slot add_result(const std::string& name, std::string_view unit_text, const setting& given) {
    return add({name, {si(unit_text)}, slot_role::result}, given);
  }
  slot_list add_unnamed(std::size_t count, slot_role role = slot_role::argument);

  /// `run` takes a frame of either scalar. `reads` need not list arguments.
  template <class Run>
  void add_step(const setting& given, slot_list reads, slot_list writes, Run run) {
    const auto shared = std::make_shared<const Run>(std::move(run));
    const auto call = [shared](auto& at) { (*shared)(at); };
    steps_.push_back({&given, std::move(reads), std::move(writes), call, call});
  }

  /// Lets expressions call it by the setting's key.
  void define(const setting& given, test_function function);

  /// A slot for a function of other slots.
  slot add_call(const setting& given, test_function function, const slot_list& arguments);

  [[nodiscard]] expression parse(const setting& given) const;

  /// A setting's expression, in which statistics and functions are names of `kept` slots.
  [[nodiscard]] expression keep_calls(const setting& given);

  [[nodiscard]] bool has_statistics() const;
  [[nodiscard]] bool has_peaks() const { return peaks_ != nullptr; }

  /// A slot for the expression that a setting holds. With `needed` it is a section's operand, and
  /// without it a result under the setting's key.
  slot add_expression(const setting& given, const std::optional<si_dimension>& needed = {});

  void set_type(slot place, quantity_type type) { slots_[place].type = std::move(type); }

  /// Resolves the names, and puts the steps in order.
  void link();

  /// Then follows the dimensions through them, and returns the doubts about units.
  diagnostic_list check(const assumption_callback& assume);

  [[nodiscard]] bool dimensions_agree();

  /// Which slots some result depends on, as far as expressions and `reads` tell.
  [[nodiscard]] std::vector<bool> used() const;

  /// Whether a slot is computed from another.
  [[nodiscard]] bool depends_on(slot place, slot other) const;

  [[nodiscard]] std::ptrdiff_t readers_of(slot place) const {
    return std::ranges::count_if(
        steps_, [&](const step& each) { return std::ranges::count(each.reads, place) > 0; });
  }

  /// Which slots a statistic evaluates on every row.
  [[nodiscard]] std::vector<bool> taken_over_rows() const;

  void run(frame<double>& at) const;
  /// An error is a file_error that names the step.
  void run(frame<measured<double>>& at) const;

 private:
  struct named_function {
    std::string name;
    test_function function;
    expression_function signature{name, function.takes.size()};  ///< it refers to the name

    named_function(std::string called, test_function does)
        : name(std::move(called)), function(std::move(does)) {}
  };

  struct step {
    const setting* given;
    slot_list reads;
    slot_list writes;
    std::function<void(frame<double>&)> on_numbers{};
    std::function<void(frame<measured<double>>&)> on_measured{};
    std::optional<expression> formula{};
    std::optional<si_dimension> needed{};
    std::string_view statistic{};                  ///< of the slots that it reads
    std::shared_ptr<const named_function> call{};  ///< it writes the value, and then its error
    bool is_part =
        false;  ///< whether it is within an expression, and runs only where that needs it
    bool in_rows = false;  ///< whether only statistics do
  };

  /// Adds steps for the calls that need a test, and puts their names in their place.
  void take_calls(expression& formula, const setting& given);
  slot add_part(const std::string& written, expression formula, const setting& given);
  void add_call_step(const setting& given, std::shared_ptr<const named_function> call,
                     const slot_list& arguments, slot place);
  void find_steps_in_rows();
  void check_call(const step& each, const assumption_callback& assume);
  [[nodiscard]] measured<double> statistic_of(const step& each, frame<measured<double>>& at) const;

  template <expression_scalar T>
  static void run_plain_step(const step& each, frame<T>& at);

  /// Whether it ran. If not, these rows must be taken one by one, which tells what is amiss.
  [[nodiscard]] static bool run_on_block(const step& each, block_frame& at);

  /// The steps that a statistic's argument needs on each row, in order.
  [[nodiscard]] std::vector<const step*> steps_for(slot argument) const;

  void run_step(const step& each, frame<measured<double>>& at) const;

  void resolve(step& each) const;

  void check_dimensions(const step& each, const assumption_callback& assume);

  /// Depth first, on a stack of its own, since a chain of results may be long.
  void put_in_order();

  struct visit {
    std::size_t step = 0;
    std::size_t reads_done = 0;
  };

  [[noreturn]] void refuse_cycle(const std::vector<visit>& path, std::size_t again) const;

  std::vector<slot_description> slots_;
  std::map<std::string, slot> named_;
  std::vector<step> steps_;
  std::map<std::string_view, std::shared_ptr<const named_function>> functions_;
  std::shared_ptr<const peak_estimator> peaks_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/slot_model.inl>
#endif
