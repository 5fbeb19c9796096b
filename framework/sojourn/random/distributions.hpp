// Every distribution.
#pragma once

#include "sojourn/random/composite.hpp"
#include "sojourn/random/continuous.hpp"
#include "sojourn/random/counts.hpp"
#include "sojourn/random/discrete.hpp"
#include "sojourn/random/distribution.hpp"
#include "sojourn/random/durations.hpp"
