// Decides what a request asks for, reads it, and hands it on.
#include "sojourn/fitting/fit_file.hpp"

#include "sojourn/input/trace/job_reader.hpp"
#include "sojourn/input/whole_column.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail::fitting {
namespace {

/// The text of `empirical` for a column of the requested file, with the same settings.
std::string empirical_text(const FitRequest& request, const std::string& column, const std::string& start) {
  const auto quoted = [](const std::string& text, const char* special) {
    const char quote = text.find('"') == text.npos ? '"' : '\'';
    return text.find_first_of(special) == text.npos ? text : quote + text + quote;
  };
  std::vector<std::string> words = request.settings;
  if (!start.empty()) words.push_back("start=" + start);
  if (!start.empty() && request.options.overnight) words.emplace_back("overnight=true");
  if (!column.empty()) words.insert(words.begin(), column);
  return fmt::format("empirical({}{}{})", request.path == "-" ? "FILE" : quoted(request.path, ",()"),
                     words.empty() ? "" : ",", quoted(joined(words, " "), "()"));
}

/// The unit that `scale` makes of this one, if that has a name.
std::string_view scaled_unit(const TimeUnit* unit, double scale) {
  for (const char* name : {"ns", "us", "ms", "s", "min", "h", "d", "w"})
    if (unit && std::abs(unit->in(*time_unit_called(name), 1) / scale - 1) < 1e-3)
      return time_unit_called(name)->plural;
  return {};
}

/// `measured` says that each value was written down, and is no difference of two.
ValueResults fit_values(ColumnValues column, const FitRequest& request, bool measured,
                        const std::string& empirical) {
  const auto ranked = [&](ValueKind kind) {
    Ranking ranking = rank_fits(column.values, kind, request.scale, column.censored);
    test_fits(ranking);
    return ranking;
  };
  const bool gaps = empirical.empty(), whole = column.censored.empty(),
             open = request.kind == ValueKind::automatic;
  const ValueKind kind = gaps && open ? ValueKind::continuous : request.kind;
  ValueResults results{ranked(kind), check_order(column.values), gaps,
                       scaled_unit(column.unit, request.scale)};
  for (double& mean : results.order.stretch_means) mean *= request.scale;
  const SortedValues& sorted = results.ranking.values;
  const double step = results.ranking.measurement.step;

  if (measured && open && whole && sorted.min() >= 0 && sorted.sd > 0 && 20 * step > sorted.sd) {
    const Ranking other = ranked(ValueKind::rounded_down);
    if (const Fit* fit = best_fit(other)) results.rounded_down = fit->text;
  }
  // Zeros often stand for something else, and no family of times has a lump there.
  if (whole && sorted.min() == 0 && sorted.points.size() > 11 &&
      (sorted.points[1].value > 10 * step || !best_fit(results.ranking))) {
    const std::size_t zeros = std::erase(column.values, 0.0);
    if (Ranking others = ranked(kind); best_fit(others)) {
      results.ranking = std::move(others);
      results.zeros = zeros;
    }
  }
  advise(results, whole ? empirical : "", request.scale);
  return results;
}

/// The value of --every or --cycle in seconds, or 0 if there is none. A plain number is in `unit`.
double read_length(const char* flag, const std::string& text, const TimeUnit* unit) {
  if (text.empty()) return 0;
  const auto length = read_time_in(with_plain_signs(text), unit ? unit->symbol : "s");
  if (length && !unit && !read_number(text))
    refuse_input("{} {}: the arrivals are plain numbers; set unit=UNIT, which is ms, s, min, h or d", flag,
                 printable(text));
  if (length && *length > 0 && std::isfinite(*length))
    return unit ? unit->in(one_second(), *length) : *length;
  refuse_input("{} {}: expected a length of time above 0, such as 900, 15min or 1h", flag, printable(text));
}

/// Reads and fits the arrivals, and gives the gaps between them. Times with a known unit are in seconds.
ColumnValues fit_arrivals(const InputFile& file, TraceOptions options, const FitRequest& request,
                          ArrivalResults& arrivals) {
  options.service = options.departure = options.start = "";
  options.arrivals_only = true;
  options.scale = 1;
  const ModelUnit unit(request.every.empty() ? "" : "second");
  JobReader trace(file, options);
  std::vector<double> times;
  while (const auto job = trace.next()) times.push_back(job->arrival);
  InputLog::add(trace.notes(), file);
  const TimeUnit* written = trace.converted_from();
  ColumnValues gaps{.unit = written ? &one_second() : nullptr};
  for (std::size_t i = 1; i < times.size(); ++i) gaps.values.push_back(times[i] - times[i - 1]);

  const double every = read_length("--every", request.every, written);
  const double cycle = read_length("--cycle", request.cycle, written);
  const std::optional<double> origin = trace.origin();
  arrivals = {times.size(), written ? "s" : "", origin.has_value(),
              origin && starts_on_monday(*origin, cycle)};
  const double clock = origin ? seconds_into_cycle(*origin, cycle) : 0;
  for (double& time : times) time += clock;
  // Plain numbers count from 0, unless they start so late that most rates would be for the wait before them.
  const bool late = origin || times.front() > std::max(times.back() - times.front(), 100 * every);
  if (every > 0) arrivals.rates = arrival_rates(times, every, cycle, late ? times.front() : 0);
  arrivals.check = check_poisson(times, every);
  return gaps;
}

}  // namespace

FitResults fit_file(const FitRequest& request) {
  TraceOptions options = request.options;
  std::string column = request.column;
  const bool named_arrivals = !options.arrival.empty() || !options.interarrival.empty();
  if (!named_arrivals && !request.every.empty()) std::swap(options.arrival, column);
  if (!column.empty() + !options.service.empty() + !options.departure.empty() > 1)
    throw InputError("give only one of a column, service and departure: each says what to fit");
  if (!request.cycle.empty() && request.every.empty())
    throw InputError("--cycle needs --every, the length of each of its periods, as in --every 1h --cycle 1d");
  if (!options.start.empty()) options.departure += std::exchange(column, "");
  const std::string start = options.start.empty() ? options.arrival : options.start;
  if (options.departure.empty() ? !options.start.empty() : start.empty())
    throw InputError(
        "give both start=COLUMN and departure=COLUMN: the time that is fitted is departure less start");
  column += options.service;
  if (!request.censored.empty() && (named_arrivals || !request.every.empty()) && column.empty() &&
      options.departure.empty())
    throw InputError("censored is for a column of values, or for start and departure; name those");

  const InputLog log;
  const InputFile file(request.path);
  FitResults results{file.name()};
  if (!request.every.empty() || (named_arrivals && options.departure.empty())) {
    TraceOptions arrivals = options;
    if (!column.empty()) arrivals.format.unit = "auto";  // It is the unit of that column.
    ColumnValues gaps = fit_arrivals(file, arrivals, request, results.arrivals.emplace());
    if (column.empty() && request.every.empty())
      results.values = fit_values(std::move(gaps), request, false, "");
  }
  options.start = options.departure.empty() ? "" : start;
  column += options.departure;
  if (!results.arrivals || !column.empty())
    results.values = fit_values(read_values(file, {column, options, true, request.censored}), request,
                                options.start.empty(), empirical_text(request, column, options.start));
  results.inputs = log.notes().summaries;
  results.warnings = log.notes().warnings;
  warn(results);
  return results;
}

}  // namespace sojourn::detail::fitting
