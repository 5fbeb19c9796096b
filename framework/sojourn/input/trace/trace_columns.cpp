// Decides which columns of a table hold a trace.
#include "sojourn/input/trace/trace_table.hpp"

namespace sojourn::detail {
namespace {

bool is_like_distribution(std::string_view text) {
  const std::size_t open = text.find('(');
  const bool call = open != text.npos && open > 0 && text[open - 1] != ' ';
  return call || (text.find_first_not_of("0123456789.+-*/()eE ") == text.npos &&
                  text.find_first_of(".+*/(") != text.npos);
}

}  // namespace

void TraceTable::choose_columns() {
  if (!options.arrival.empty() && !options.interarrival.empty())
    throw InputError("give arrival or interarrival, not both");
  if (!options.service.empty() && !options.departure.empty())
    throw InputError("give service or departure, not both");
  const bool drawn =
      options.arrivals_only || (is_like_distribution(options.service) && !has(options.service));

  // Names come first, since they can change what the header is.
  gaps = !options.interarrival.empty();
  if (gaps) arrival = {find(options.interarrival)};
  if (!options.arrival.empty()) arrival = find_time(options.arrival);
  if (!drawn && !options.service.empty())
    service = find(options.service, "; service takes a column, or a distribution such as constant(60)");
  if (!drawn && !options.start.empty()) start = find_time(options.start, arrival);
  if (!drawn && !options.departure.empty()) departure = find_time(options.departure, start.value_or(arrival));

  const auto headed = [&](std::string_view list) {
    const auto column = column_headed(layout, list);
    return column && in_use.contains(*column) ? std::nullopt : column;
  };
  const auto needs_service = [&] { return !drawn && !service && !departure; };
  const auto begin = headed("|start|begin|servicestart|");
  const auto end = headed("|departure|end|finish|stop|exit|completion|serviceend|");
  if (needs_service() && !start && headed("|service|")) service = use(*headed("|service|"));
  if (const auto column = start ? end : headed("|departure|"); column && needs_service())
    departure = on_day_of(start.value_or(arrival), use(*column));
  if (start && !departure) throw InputError("start needs departure=COLUMN, in place of service");
  const bool unnamed = options.arrival.empty() && !gaps;
  if (unnamed) gaps = !headed("|arrival|") && headed("|interarrival|");
  const auto first = headed(gaps ? "|interarrival|" : "|arrival|");

  // What is left must be the arrival and then the service time, with nothing else beside them.
  arrival_by_position_ = unnamed && !first;
  const auto left = others();
  if (arrival_by_position_ && (left.empty() || left.size() > (needs_service() || drawn ? 2U : 1U)))
    ask(needs_service() ? "set arrival=COLUMN and service=COLUMN" : "set arrival=COLUMN");
  if (unnamed) arrival = {use(first ? *first : left[0])};
  service_by_position_ = needs_service();
  if (!service_by_position_) return;
  const std::string likely = end ? fmt::format("departure={}, or else ", *end + 1) : "";
  const std::string advice = "set " + likely + "service=COLUMN or departure=COLUMN";
  service = only(advice);
  if (service == begin || service == end || sampled(*service).has_id_heading) ask(advice);
}

}  // namespace sojourn::detail
