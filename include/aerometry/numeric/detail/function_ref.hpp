#pragma once
// A callable that is only borrowed. It lets an algorithm be compiled once for all equations.

#include <concepts>

namespace aerometry::detail {

template <class Signature>
class function_ref;

/// Must not outlive the callable.
template <class Result, class... Arguments>
class function_ref<Result(Arguments...)> {
 public:
  template <std::invocable<Arguments...> Callable>
  function_ref(const Callable& callable)
      : callable_(&callable), call_([](const void* target, Arguments... arguments) -> Result {
          return (*static_cast<const Callable*>(target))(arguments...);
        }) {}

  Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

 private:
  const void* callable_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace aerometry::detail
