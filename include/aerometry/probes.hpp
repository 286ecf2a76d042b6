#pragma once
// Calibrations as functions, hot wires, five-hole probes, traverses, rotors and peak loads.

#include <aerometry/probes/boundary_layer.hpp>
#include <aerometry/probes/calibration.hpp>
#include <aerometry/probes/five_hole.hpp>
#include <aerometry/probes/hot_wire.hpp>
#include <aerometry/probes/peaks.hpp>
#include <aerometry/probes/rotor.hpp>
#include <aerometry/probes/traverse.hpp>
#include <aerometry/probes/turbulence.hpp>
