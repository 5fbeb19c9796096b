// Turns the rows of a table into jobs.
#include "sojourn/input/trace/job_reader.hpp"

#include <cmath>

namespace sojourn::detail {

std::optional<Trace::Job> JobReader::next() {
  TimedJob job{};
  if (options.sort && !sorter_)
    for (sorter_.emplace(); read(job);) sorter_->add(job);
  if (!(sorter_ ? sorter_->take(job) : read(job))) return std::nullopt;
  last_ = job.arrival;
  if (jobs_++ == 0) first_ = last_;
  work_ += job.service;
  on_whole_minutes_ = on_whole_minutes_ && last_.nanoseconds == 0 && std::fmod(last_.seconds, 60) == 0;
  const TimeUnit* unit = gaps ? nullptr : arrival_unit;  // `amount` has converted gaps already.
  return Trace::Job{converted(counts_from_first() ? last_ - first_ : last_.seconds, unit), job.service};
}

bool JobReader::read(TimedJob& job) {
  const auto take = [&] {
    const TimeValue written = gaps ? TimeValue{after_gap()} : time(arrival);
    if (!timed) settle_units(written.is_timed());
    job = {gaps ? written.at : clock_.place_arrival(written), read_service(written.at)};
    if (!gaps) clock_.accept();
  };
  // The gap before a job that is not chosen has passed all the same.
  return Table::next(take, [this] {
    if (gaps && is_value(kind(text(arrival.index)))) after_gap();
  });
}

DateTime JobReader::after_gap() {
  if (!timed) settle_units(sampled(arrival.index).kind == CellKind::time);
  return {elapsed_ += amount(arrival.index), 0};
}

// A start is not compared with the arrival, since two clocks may differ and leave the service time sound.
double JobReader::read_service(const DateTime& arrived) {
  if (!departure) return service ? amount(*service) : 0;
  if (gaps && (time(*departure).is_timed() || arrival_unit))
    refuse("with interarrival, a departure must be a number that needs no conversion; set service=COLUMN");
  const DateTime from = start ? time(*start).at : arrived;
  return converted(clock_.time_until(*departure, from, start ? "start" : "arrival"), arrival_unit);
}

std::optional<double> JobReader::origin() const {
  if (jobs_ > 0 && unix_unit) return unix_unit->in(one_second(), first_.seconds);
  if (jobs_ == 0 || !is_on_clock()) return std::nullopt;
  return first_.seconds + first_time->zone + first_.nanoseconds / 1e9;
}

void JobReader::check_jobs() const {
  const double first = first_.seconds, span = last_ - first_;
  // Whoever notes arrivals only to the minute does not time a service of a few seconds.
  if (service_is_assumed && jobs_ >= 3 && on_whole_minutes_ && work_ <= 45.0 * static_cast<double>(jobs_) &&
      10 * work_ <= span)
    refuse("the arrivals are on whole minutes, so {} may hold minutes; set unit=min if so, or else unit=s",
           label(*service));
  if (*timed || gaps || format.clock == "none") return;
  // A spreadsheet counts days, from 1900 or from midnight.
  const TimeUnit* of_service = service ? sampled(*service).unit : nullptr;
  const bool in_days = (first > 36000 && first < 55000 && span < 1000) ||
                       (of_service && first + span < 1 && work_ > 10 * span && span > 0);
  const std::string_view other = of_service ? of_service->symbol : service ? "SERVICE_UNIT" : "d";
  if (in_days && !arrival_unit && !sampled(arrival.index).unit)
    refuse("arrivals from {} may count days; set 'unit=d;{}' from_first=true if so, or else clock=none",
           first, other);
  if (!counts_from_first() && first >= 20000 && first > 10 * span)
    refuse("arrivals start as late as {}; set from_first=true to count from there, or else clock=none",
           first);
}

InputNotes JobReader::notes() const {
  std::string taken = fmt::format("; {} from {}", gaps ? "interarrival" : "arrival", label_of(arrival));
  const char* clock = first_time && first_time->kind == TimeValue::Kind::clock ? "clock times" : "timestamps";
  taken += is_on_clock() ? fmt::format(", {}, as {}", clock, result_unit().plural)
                         : ", " + amount_words(arrival.index);
  if (counts_from_first()) taken += " from the first";
  if (departure)
    taken += fmt::format("; service from {} less {}", label_of(*departure),
                         start ? label_of(*start) : "the arrival");
  if (service)
    taken += fmt::format("; service from {}, {}", label(*service),
                         service_is_assumed ? "taken as seconds" : amount_words(*service));
  if (!has_service() && !options.arrivals_only) taken += "; service is drawn";
  InputNotes notes = Table::notes(taken);
  notes.has_trace = true;
  return notes;
}

bool starts_on_monday(double origin, double cycle) {
  return std::abs(origin) > 7 * a_day && cycle > 0 && std::fmod(cycle, 7 * a_day) == 0;
}

double seconds_into_cycle(double origin, double cycle) {
  const bool weekly = starts_on_monday(origin, cycle);
  const double span = weekly ? 7 * a_day : a_day;
  const double since = origin - weekly * 4 * a_day;  // 1970 began on a Thursday.
  return since - std::floor(since / span) * span;
}

}  // namespace sojourn::detail
