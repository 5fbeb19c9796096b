// Reads jobs, each an arrival time and a service time, from a user's table.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sojourn/error.hpp"
#include "sojourn/input/table_reader.hpp"

namespace sojourn {

/// Which columns hold a trace, by name or by number from "1", and how to take them. A date and a time in
/// two columns are "DATE+TIME". An option left empty takes the column that the header calls by its name.
/// Failing that, a file with no other columns of values has the arrival and then the service time.
struct TraceOptions {
  std::string arrival;         ///< arrival times
  std::string interarrival;    ///< times between arrivals, in place of `arrival`
  std::string service;         ///< service times
  std::string departure;       ///< end times, from which the arrival is subtracted, in place of `service`
  bool sort = false;           ///< put arrivals in order, rather than refuse the file
  bool overnight = false;      ///< a clock time that falls back is on the next day
  bool from_first = false;     ///< count numeric arrivals from the first, as timestamps always are
  TableFormat format;          ///< for a file that does not show how it is written
  bool arrivals_only = false;  ///< read no service times
  std::string start = {};      ///< times at which service starts, which is then `departure` less this
  /// By which the caller will multiply service times. It must not convert their unit again.
  double scale = 1;

  /// Whether every option is the same.
  bool operator==(const TraceOptions&) const = default;

  /// Declares each option but the last and `arrivals_only` as a parameter of `model`, and gives their values.
  template <class M>
  static TraceOptions params(M& model, double scale = 1) {
    const std::string none;
    TraceOptions options{
        model.param("arrival", none, "column of arrival times, by name or number"),
        model.param("interarrival", none, "column of times between arrivals, in place of arrival"),
        model.param("service", none, "column of service times, or a distribution"),
        model.param("departure", none, "column of end times, in place of service"),
        model.param("sort", false, "put the arrivals in order"),
        model.param("overnight", false, "clock times run past midnight"),
        model.param("from_first", false, "count arrivals that are plain numbers from the first"),
        TableFormat::params(model)};
    options.start = model.param("start", none, "column of times at which service starts, with departure");
    options.scale = scale;
    return options;
  }
};

/// The jobs of a file, in order of arrival: `while (auto job = trace.next())`. Times whose unit is known come
/// in the `time_unit` of the model that opens it, or else in seconds. The runs of a study share one parsing
/// of the file, and memory does not grow with it. Throws `InputError`, naming the file, line and column, for
/// anything it cannot read with certainty. A study shows the `summary` and the `warnings` of each trace that
/// its model opens.
class Trace {
 public:
  /// One row of the file.
  struct Job {
    double arrival;  ///< a number as it is written, or the time since the first timestamp
    double service;  ///< 0 unless `has_service()`
  };

  /// Opens the file, finds the columns and reads the first jobs.
  explicit Trace(const InputFile& file, const TraceOptions& options = {});
  /// A trace can be moved, but not copied.
  Trace(Trace&&) noexcept;
  /// Takes the other's place in its file.
  Trace& operator=(Trace&&) noexcept;
  ~Trace();

  /// False with `arrivals_only`, and when the option `service` names no column but is written like a
  /// distribution, such as `constant(60)` or `1.5`. The caller then parses it and draws the service times.
  bool has_service() const;
  /// The next job, or nothing at the end.
  std::optional<Job> next();
  /// The clock's reading at the first arrival, in seconds from 1970 as the file writes it, with no regard to
  /// a zone; or from midnight, if it has no date. Nothing for arrivals that are plain numbers, other than
  /// Unix times.
  std::optional<double> origin() const;

  /// One line on what has been read so far: how many rows, which columns, and in what unit.
  std::string summary() const;
  /// What `bad_rows=skip` has left out so far; usually nothing.
  std::vector<std::string> warnings() const;

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

namespace detail {

/// Whether these parameters, each a name and its text, give a `trace` whose times become seconds in a model
/// that names no unit of time.
bool names_trace_in_seconds(const std::vector<std::pair<std::string, std::string>>& parameters);

/// The seconds from midnight to the first arrival of that trace, or from Monday if `cycle` is whole weeks of
/// seconds. It is 0 if the arrivals are on no clock.
double trace_clock(const std::vector<std::pair<std::string, std::string>>& parameters, double cycle);

}  // namespace detail
}  // namespace sojourn
