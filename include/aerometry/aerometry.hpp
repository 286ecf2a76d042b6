#pragma once
// The whole library. The header of one folder compiles faster.

#include <aerometry/coefficients.hpp>
#include <aerometry/gas.hpp>
#include <aerometry/io.hpp>
#include <aerometry/numeric.hpp>
#include <aerometry/probes.hpp>
#include <aerometry/shock_tube.hpp>
#include <aerometry/shock_tunnel.hpp>
#include <aerometry/signal.hpp>
#include <aerometry/tubing.hpp>
#include <aerometry/uncertainty.hpp>
#include <aerometry/velocity.hpp>
#include <aerometry/version.hpp>
#include <aerometry/wind_tunnel.hpp>
