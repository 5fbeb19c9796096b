// The `sojourn` program. To bundle a model, include its file and add it to the list.
#include "call_center.hpp"
#include "fan_in.hpp"
#include "jackson.hpp"
#include "job_shop.hpp"
#include "msq.hpp"
#include "priority.hpp"
#include "sis.hpp"
#include "sis_events.hpp"
#include "sis_trace.hpp"
#include "ssms.hpp"
#include "ssq.hpp"
#include "ssq_feedback.hpp"
#include "ssq_trace.hpp"
#include "ssq_types.hpp"

namespace {

template <class... Models>
int run(int argc, char** argv) {
  return sojourn::detail::program_main({sojourn::detail::model_type<Models>()...}, argc, argv);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace models;
  return run<Ssq, Msq, SsqTrace, SsqTypes, SsqFeedback, Ssms, SisTrace, Sis, SisEvents, FanIn, CallCenter,
             Priority, Jackson, JobShop>(argc, argv);
}
