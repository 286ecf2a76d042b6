#pragma once
// Gas properties, moist air and thermochemistry.

#include <aerometry/gas/covolume.hpp>
#include <aerometry/gas/equilibrium.hpp>
#include <aerometry/gas/fractions.hpp>
#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/gas/gas_state.hpp>
#include <aerometry/gas/kinetics.hpp>
#include <aerometry/gas/mixture.hpp>
#include <aerometry/gas/model_warnings.hpp>
#include <aerometry/gas/moist_air.hpp>
#include <aerometry/gas/normal_shock.hpp>
#include <aerometry/gas/species.hpp>
#include <aerometry/gas/species_data.hpp>
#include <aerometry/gas/vibration.hpp>
#include <aerometry/gas/viscosity.hpp>
