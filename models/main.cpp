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
#include "ttr.hpp"
#include "warehouse.hpp"

int main(int argc, char** argv) {
  return sojourn::main<Ssq, Msq, SsqTrace, SsqTypes, SsqFeedback, Ssms, SisTrace, Sis, SisEvents, Ttr, FanIn,
                       CallCenter, Priority, Jackson, JobShop, Warehouse>(argc, argv);
}
