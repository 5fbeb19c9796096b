// Decides which columns of a table hold a trace.
#include "sojourn/input/trace/trace_table.hpp"

namespace sojourn::detail {
namespace {

constexpr std::string_view end_headings = "|departure|end|finish|stop|exit|completion|serviceend|";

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
  const auto headed = [&](std::string_view list) { return column_headed(layout, list); };
  const bool drawn =
      options.arrivals_only || (is_like_distribution(options.service) && !has(options.service));
  const bool service_unnamed = !drawn && options.service.empty() && options.departure.empty();

  // Names come first, since they can change what the header is.
  gaps = !options.interarrival.empty();
  std::optional<TimeColumn> first;
  if (gaps) first = {find(options.interarrival)};
  if (!options.arrival.empty()) first = find_time(options.arrival);
  if (!drawn && !options.service.empty())
    service = find(options.service, "; service takes a column, or a distribution such as constant(60)");
  if (!drawn && !options.start.empty()) start = find_time(options.start, first.value_or(TimeColumn{}));
  if (!drawn && !options.departure.empty())
    departure = find_time(options.departure, start ? *start : first.value_or(TimeColumn{}));

  if (service_unnamed && layout.names.empty()) split();
  if (const auto end = headed(end_headings); end && start && service_unnamed)
    departure = on_day_of(*start, use(*end));
  if (start && !departure)
    throw InputError(
        "start needs departure=COLUMN, in place of service: the service time is departure less start");
  if (const auto column = headed("|service|"); column && service_unnamed && !departure)
    service = use(*column);
  if (const auto column = headed("|arrival|") ? headed("|arrival|") : headed("|interarrival|");
      column && !first) {
    first = {use(*column)};
    gaps = !headed("|arrival|");
  }

  // What is left must be the arrival and then the service time, with nothing else beside them.
  const bool needs_service = !drawn && !service && !departure;
  arrival_by_position_ = !first;
  const auto left = others();
  if (!first && (left.empty() || left.size() > (needs_service || drawn ? 2U : 1U)))
    ask(needs_service ? "set arrival=COLUMN and service=COLUMN" : "set arrival=COLUMN");
  arrival = first ? *first : TimeColumn{use(left[0])};
  if (needs_service) choose_service();
}

void TraceTable::choose_service() {
  const auto begin = column_headed(layout, "|start|begin|servicestart|"),
             end = column_headed(layout, end_headings);
  const std::string ends =
      !end || in_use.contains(*end)
          ? ""
          : fmt::format("{}departure={}, or else ",
                        begin && begin != arrival.last() ? fmt::format("start={} ", *begin + 1) : "",
                        *end + 1);
  const std::string advice = fmt::format("set {}service=COLUMN or departure=COLUMN", ends);
  const std::size_t other = only(advice);
  service_by_position_ = other != column_headed(layout, "|departure|");
  if (!service_by_position_)
    departure = on_day_of(arrival, other);
  else if (other == begin || other == end || sampled(other).has_id_heading)
    ask(advice);
  else
    service = other;
}

}  // namespace sojourn::detail
