// The hand-written event loops, as each compiler has built them.
#pragma once

#include "models.hpp"

namespace bench {

struct Loops {
  Contender (*queue)(int servers, double rate);
  Contender (*renege)();
  Contender (*tandem)();
  Contender (*phold)();
  Contender (*ttr)();
  Contender (*hold)(int processes, Holds holds);
  Contender (*ssq)();
  Contender (*fan_in)();
};

/// Each build of loops.cpp adds its own, before main starts.
std::vector<Loops>& loop_builds();

}  // namespace bench
