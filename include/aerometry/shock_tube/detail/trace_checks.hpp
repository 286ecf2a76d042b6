#pragma once
// What a recorder does to a trace: clipping, rounding, and too slow a rate.

#include <aerometry/numeric/error.hpp>
#include <aerometry/signal/detail/clipping.hpp>

namespace aerometry::detail {

[[noreturn]] inline void fail_as_undersampled(double rate) {
  fail("the record is sampled too slowly to show the ringing: at ", rate,
       " Hz it needs a natural frequency below ", rate / 4, " Hz");
}

}  // namespace aerometry::detail
