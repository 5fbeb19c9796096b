// All that a model needs, and the pieces that the bundled models share, in the namespace sojourn::textbook.
#pragma once

#include "sojourn/sojourn.hpp"
#include "sojourn/textbook/formulas.hpp"
#include "sojourn/textbook/inventory_model.hpp"
#include "sojourn/textbook/job_model.hpp"
#include "sojourn/textbook/networks.hpp"
#include "sojourn/textbook/servers.hpp"
