// Reads jobs, each an arrival time and a service time, from a user's table.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sojourn/input/table_reader.hpp"

namespace sojourn {

/// Which columns hold a trace, by name or by number from "1", and how to take them. A date and a time in
/// two columns are "DATE+TIME". An option left empty takes the column that the header calls by its name.
struct TraceOptions {
  std::string arrival;         ///< arrival times; the first column unless `interarrival` is given
  std::string interarrival;    ///< times between arrivals, in place of `arrival`
  std::string service;         ///< service times; the second column unless `departure` is given
  std::string departure;       ///< end times, from which the arrival is subtracted, in place of `service`
  bool sort = false;           ///< put arrivals in order, rather than refuse the file
  bool overnight = false;      ///< a clock time that falls back is on the next day
  bool from_first = false;     ///< count numeric arrivals from the first, as timestamps always are
  TableFormat format;          ///< for a file that does not show how it is written
  bool arrivals_only = false;  ///< read no service times

  /// Declares each option but `arrivals_only` as a parameter of `model`, and gives their values.
  template <class M>
  static TraceOptions params(M& model) {
    const std::string none;
    return {model.param("arrival", none, "column of arrival times, by name or number (the first)"),
            model.param("interarrival", none, "column of times between arrivals, in place of arrival"),
            model.param("service", none, "column of service times (the second), or a distribution"),
            model.param("departure", none, "column of end times, in place of service"),
            model.param("sort", false, "put the arrivals in order"),
            model.param("overnight", false, "clock times run past midnight"),
            model.param("from_first", false, "count numeric arrivals, such as Unix times, from the first"),
            TableFormat::params(model)};
  }
};

/// The jobs of a file, in order of arrival: `while (auto job = trace.next())`. Memory does not grow with the
/// file. Throws `InputError`, naming the file, line and column, for anything it cannot read with certainty.
class Trace {
 public:
  struct Job {
    double arrival;  ///< a number as it is written, or seconds from the first timestamp
    double service;  ///< 0 unless `has_service()`
  };

  /// Opens the file and finds the columns.
  explicit Trace(const InputFile& file, const TraceOptions& options = {});
  Trace(Trace&&) noexcept;
  Trace& operator=(Trace&&) noexcept;
  ~Trace();

  /// False with `arrivals_only`, and when the option `service` names no column but is written like a
  /// distribution, such as `constant(60)` or `1.5`. The caller then parses it and draws the service times.
  bool has_service() const;
  /// The next job, or nothing at the end.
  std::optional<Job> next();
  /// A doubt about the jobs read so far, to show with the results; usually empty.
  std::string warning() const;

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

}  // namespace sojourn
