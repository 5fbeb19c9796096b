// The page of a stream audit: its verdict, and lattice plots of pairs and triples of streams.
#pragma once

#include "sojourn/random/audit/audit.hpp"

namespace sojourn::detail {

/// One self-contained HTML page. It plots up to 12 pairs and 12 triples: the faults, then those among the
/// first six streams.
std::string lattice_page(Engine engine, const std::vector<StreamSeed>& seeds, const Audit& audit,
                         const std::string& verdict, const std::string& command);

}  // namespace sojourn::detail
