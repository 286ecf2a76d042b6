#pragma once
// In release 0.1, the headers that include this one brought these along through Boost.Math.
// Programs may rely on that.

#include <cassert>
#include <cfloat>
#include <climits>
#include <complex>
#include <functional>
#include <iomanip>
#include <iostream>
#include <mutex>
#include <sstream>
