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
  return Trace::Job{in_result_unit(counts_from_first() ? last_ - first_ : last_.seconds), job.service};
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
    if (gaps && is_value(kind_of_cell(text(arrival.index)))) after_gap();
  });
}

// `amount` has converted gaps already.
double JobReader::in_result_unit(double time) const {
  time = converted(time, gaps ? nullptr : arrival_unit);
  if (!std::isfinite(time)) refuse("a time is too large");
  return time;
}

DateTime JobReader::after_gap() {
  if (!timed) settle_units(sampled(arrival.index).kind == CellKind::time);
  elapsed_ += amount(arrival.index);
  if (!std::isfinite(elapsed_)) refuse_row(arrival.index, "the sum of the times so far is too large");
  return {elapsed_, 0};
}

// A start is not compared with the arrival, since two clocks may differ and leave the service time sound.
double JobReader::read_service(const DateTime& arrived) {
  if (!departure) return service ? amount(*service) : 0;
  const TimeColumn end = *departure;
  if (gaps && (time(end).is_timed() || arrival_unit))
    refuse_row(
        end.index,
        "with interarrival, a departure must be a plain number that needs no conversion; set service=COLUMN");
  return in_result_unit(start ? clock_.time_until(end, "departure", time(*start).at, "start")
                              : clock_.time_until(end, "departure", arrived, "arrival"));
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
  if (in_days && !arrival_unit && !sampled(arrival.index).unit)
    refuse(
        "the first arrival is at {}; set 'unit=d;{}' from_first=true if that counts days, as a "
        "spreadsheet does, or else clock=none",
        first,
        of_service ? of_service->symbol
        : service  ? "SERVICE_UNIT"
                   : "d");
  if (!counts_from_first() && first >= 20000 && first > 10 * span)
    refuse(
        "the first arrival is at {}, far from 0; set from_first=true to count from it, or clock=none to keep "
        "it",
        first);
}

InputNotes JobReader::notes() const {
  std::string taken = fmt::format("; {} from {}", gaps ? "interarrival" : "arrival", label_of(arrival));
  if (timed) {
    const bool dated = first_time && first_time->kind != TimeValue::Kind::clock;
    taken += is_on_clock()
                 ? fmt::format(", {}, as {}", dated ? "timestamps" : "clock times", result_unit().plural)
                 : ", " + amount_words(arrival.index);
    if (counts_from_first()) taken += " from the first";
  }
  if (departure)
    taken += fmt::format("; service from {} less {}", label_of(*departure),
                         start ? label_of(*start) : "the arrival");
  if (service)
    taken += fmt::format("; service from {}, {}", label(*service),
                         service_is_assumed ? "taken as seconds" : amount_words(*service));
  InputNotes notes =
      Table::notes(has_service() || options.arrivals_only ? taken : taken + "; service is drawn");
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
