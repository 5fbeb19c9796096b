// All that a model needs, with conveyors and vehicles, which are in the namespace sojourn::movement.
#pragma once

#include "sojourn/movement/conveyor.hpp"
#include "sojourn/movement/fleet.hpp"
#include "sojourn/sojourn.hpp"
