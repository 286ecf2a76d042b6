#pragma once
// Boost's small_vector, without the overflow that GCC 12 wrongly sees in its move constructor.

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstringop-overread"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Warray-bounds"
#endif
#include <boost/container/small_vector.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

namespace aerometry::detail {

using boost::container::small_vector;  // NOLINT(misc-unused-using-decls)

}  // namespace aerometry::detail
