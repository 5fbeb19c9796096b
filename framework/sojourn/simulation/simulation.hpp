// One simulated world: its clock, processes, streams and components.
//
// This is the class that a model talks to, and the place to start reading. It does little itself, and joins
// the layers below. In kernel/, time and the order of events are the Scheduler's, a process is a Task on a
// Fiber, and all that a process can wait for, but time, is a Wait. Reports are from metrics/, and deadlock/
// finds who is blocked.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/deadlock/blocked.hpp"
#include "sojourn/error.hpp"
#include "sojourn/kernel/hold.hpp"
#include "sojourn/metrics/report.hpp"
#include "sojourn/random/streams.hpp"
#include "sojourn/simulation/component_list.hpp"
#include "sojourn/simulation/name_cache.hpp"
#include "sojourn/simulation/unset.hpp"

// Clang would describe the class only beside its constructor, in a library that has no debug information.
#ifdef __clang__
#define SOJOURN_KNOWN_TO_DEBUGGERS [[clang::standalone_debug]]
#else
#define SOJOURN_KNOWN_TO_DEBUGGERS
#endif

namespace sojourn {

/// What a simulation is made with.
struct SimulationOptions {
  std::uint64_t seed = 123456789;                ///< starts every stream
  Engine engine = Engine::xoshiro;               ///< the generator behind the streams
  std::uint64_t replication = 0;                 ///< each number gives independent streams from the same seed
  bool antithetic = false;                       ///< puts 1 - u for u
  std::vector<StreamIndex> stream_indices = {};  ///< streams numbered by hand
  std::vector<StreamSeed> stream_seeds = {};     ///< streams seeded by hand
  CalendarKind calendar = CalendarKind::sliced;  ///< changes the speed, and no result
  /// Past this, the run is taken to be in an endless loop.
  std::uint64_t max_events_per_instant = 100'000'000;
  TieOrder ties = TieOrder::first;  ///< of events that tie in time and priority
  detail::DrawLog* log = nullptr;   ///< for a study
};

/// What else Simulation::spawn can be told about a process.
struct SpawnOptions {
  /// What logs, errors and pictures call it, in place of its stream's name. Each distinct label is kept until
  /// the simulation ends, so name the kind of process: its number is added.
  std::string_view label = {};
  /// The nth process spawned so under one name draws from a stream of its own, fixed by the seed, the
  /// replication, the name and n. That stream ends with the process.
  bool own_stream = false;
};

namespace detail {
class Instance;

/// A name, with the line that gave it: a default argument cannot follow a parameter pack.
struct Name {
  template <std::convertible_to<std::string_view> S>
  Name(const S& name, SourceLine line = SourceLine::here()) : text(name), where(line) {}

  std::string_view text;
  SourceLine where;
};

}  // namespace detail

/// Any number may exist, each used by one thread at a time. Misuse throws Error, which names the process, the
/// time and the source line. Destroying it destroys its live processes first, and wakes nobody.
class SOJOURN_KNOWN_TO_DEBUGGERS Simulation {
 public:
  /// A simulation with the default options.
  Simulation() : Simulation(SimulationOptions{}) {}
  /// Throws InputError if the engine cannot take the seed or the stream settings.
  explicit Simulation(const SimulationOptions& options);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// The time on the clock.
  Time now() const { return scheduler_.now; }

  // These four are always inlined, so that the scheduler sees where their caller's locals end.

  /// Runs until nothing is scheduled, or stop() is called. An exception that leaves a process comes out of
  /// it.
  [[gnu::always_inline]] void run(SourceLine where = SourceLine::here()) {
    run_until(forever, where);
    if (!stopped()) audit();
  }
  /// Runs every event at or before `time`, and leaves the clock there unless stopped. A run can be continued.
  [[gnu::always_inline]] void run_until(Time time, SourceLine where = SourceLine::here()) {
    advance(~std::uint64_t{0}, time, where);
  }
  /// Runs one event. False if there was none.
  [[gnu::always_inline]] bool step(SourceLine where = SourceLine::here()) {
    const std::uint64_t before = events();
    advance(1, forever, where);
    return events() != before;
  }
  /// As run_until, for at most `events` events. True if it ran that many and was not stopped.
  [[gnu::always_inline]] bool advance(std::uint64_t events, Time until = forever,
                                      SourceLine where = SourceLine::here()) {
    return scheduler_.advance(events, until, where);
  }
  /// Ends the run once the present event is over.
  void stop() { scheduler_.stop(); }
  /// Whether the latest run was ended by stop().
  bool stopped() const { return scheduler_.stopped(); }
  /// Whether nothing is scheduled that would keep a run going.
  bool idle() const { return scheduler_.idle(); }
  /// The events delivered so far: starts, ends of holds, wake-ups and timers.
  std::uint64_t events() const { return scheduler_.events(); }

  /// Starts a process at this instant, after what is already due, bound to the stream called `name`.
  /// The result of a Task that has one is dropped.
  template <class T>
  [[gnu::always_inline]] Handle spawn(std::string_view name, Task<T> process,
                                      SourceLine where = SourceLine::here()) {
    Stream& bound = stream(name);
    return start(process, bound, bound.name(), where);
  }
  /// The same, with a label or a stream of its own. Throws InputError if the engine is `lehmer` or `ran0`,
  /// whose cycle is too short to give each process a stream.
  template <class T>
  [[gnu::always_inline]] Handle spawn(std::string_view name, Task<T> process, SpawnOptions options,
                                      SourceLine where = SourceLine::here()) {
    Stream& named = stream(name);
    const std::string& called = options.label.empty() ? named.name() : label(options.label);
    if (!options.own_stream) return start(process, named, called, where);
    // If the spawn is refused, the stream is only left unused.
    Handle handle = start(process, streams_.next_own(named), called, where);
    detail::Promise::of(*detail::Access::fiber(handle)).keeps = detail::Promise::own_stream;
    return handle;
  }
  /// Starts a process that is bound to no stream, and so needs a label. If it draws, that throws Error.
  template <class T>
  [[gnu::always_inline]] Handle spawn(Task<T> process, SpawnOptions options,
                                      SourceLine where = SourceLine::here()) {
    if (!no_stream_ || options.label.empty() || options.own_stream) [[unlikely]]
      prepare_no_stream(options, where);
    return start(process, *no_stream_, label(options.label), where);
  }
  /// Does not compile, and says why.
  template <class T>
  Handle spawn(Task<T> /*process*/) {
    static_assert(sizeof(T*) == 0,
                  "sojourn: spawn needs the name of the stream that the process draws from: "
                  "sim.spawn(\"name\", process())");
    return {};
  }
  /// The running process, or an empty handle.
  Handle this_process() const {
    return scheduler_.current ? scheduler_.current->process().handle() : Handle();
  }
  /// Destroys every process, wakes nobody, and drops the observer. Throws Error if called from a process.
  void cancel_all(SourceLine where = SourceLine::here());

  /// A wait for time to pass: a delay, or a draw from the bound stream. `hold(0)` lets what is already due
  /// run first. `order` is its place among the events of the instant at which it ends. Throws Error if the
  /// delay is negative or NaN.
  template <detail::Duration D>
  detail::Hold<detail::Kept<D>> hold(D&& delay, EventOrder order = {}) {
    return {scheduler_, static_cast<detail::Kept<D>>(std::forward<D>(delay)), order.priority};
  }
  /// A wait until the clock shows exactly `time`. Throws Error if that is in the past.
  detail::Hold<detail::Instant> hold_until(Time time, EventOrder order = {}) {
    return {scheduler_, {time}, order.priority};
  }

  /// The stream of the running process. Throws Error outside one.
  Stream& stream(SourceLine where = SourceLine::here()) {
    if (!scheduler_.current) [[unlikely]]
      scheduler_.fail("no process is running, so no stream is bound: use sim.stream(\"name\").draw(...)",
                      where);
    return *scheduler_.current->stream;
  }
  /// The stream of that name, made at its first mention.
  [[gnu::always_inline]] Stream& stream(std::string_view name) {
    return recent_streams_.find(name, [&]() -> auto& { return streams_.get(name); });
  }
  /// A draw from the stream of the running process.
  template <detail::Duration D>
  [[gnu::always_inline]] auto draw(const D& distribution, SourceLine where = SourceLine::here()) {
    return stream(where).draw(distribution);
  }

  /// From now on every stream, also one that is made later, gives numbers that are fixed by the seed, the
  /// replication and n. What has been drawn already stands. Throws InputError if the engine is `lehmer` or
  /// `ran0`, whose cycle is too short to keep such futures apart.
  void reseed(std::uint64_t n);

  /// Makes a component that the simulation owns, resets and reports. Throws Error if the name is taken,
  /// if an argument is a member of the model that has no value yet, or if T has components as members and no
  /// report() to give their metrics.
  template <class T, class... Arguments>
  T& add(detail::Name name, Arguments&&... arguments) {
    static_assert(std::is_base_of_v<Component, T>,
                  "sojourn: sim.add<T> makes a class derived from Component. "
                  "An Event or a Signal is a plain member of the model.");
    check_free(name);
    if (detail::any_unset<T>(arguments...)) refuse_unset(name);
    const detail::Adding adding(scheduler_, name.text, name.where, &members_);
    auto component = std::make_unique<T>(std::forward<Arguments>(arguments)...);
    T& added = *component;
    constexpr bool silent =
        requires { requires std::is_same_v<decltype(&T::report), decltype(&Component::report)>; };
    if (adding.finish(added) && silent) refuse_members(name);
    own(name, std::move(component));
    return added;
  }

  /// Makes `count` components called NAME.0, NAME.1 and so on, each from the same arguments. They are also
  /// reported together, as NAME.utilization for example; a study shows only that if there are more than 32.
  /// Throws Error if the count is negative or a name is taken.
  template <class T, class... Arguments>
  ComponentList<T> add_each(detail::Name name, std::int64_t count, Arguments&&... arguments) {
    check_count(name, count);
    ComponentList<T> list;
    list.scheduler_ = &scheduler_;
    list.name_ = name.text;
    std::vector<std::size_t> places;
    for (std::int64_t i = 0; i < count; ++i) {
      list.items_.push_back(&add<T>({list.name_ + "." + std::to_string(i), name.where}, arguments...));
      places.push_back(component_count() - 1);
    }
    keep_list(list.name_, std::move(places));
    return list;
  }

  /// Ends the warm-up: every component forgets what it has measured.
  void reset_statistics();
  /// The time of the latest reset, or 0.
  Time statistics_since() const { return statistics_since_; }
  /// The metrics of every component, in the order they were added.
  Report report(bool brief = false) const;
  /// Adds the same to a report that is at hand. If a metric is named, only the components whose names begin
  /// it are asked.
  void report(Report& report, std::string_view metric = {}) const;
  /// The values that change over time, of every component.
  std::vector<Gauge> gauges() const;

  /// Each process that waits for something other than time, oldest first.
  std::vector<Blocked> blocked() const { return detail::list_blocked(scheduler_); }
  /// A line for each live process, oldest first: where it is, what it waits for and what it holds.
  std::vector<std::string> processes() const;
  /// Writes the time and those lines to standard error. A debugger can call it in any build.
  void dump() const;
  /// What to tell the user if the run ended now: a deadlock, or customers still waiting.
  std::vector<std::string> warnings() const { return detail::blocked_warnings(scheduler_); }
  /// Tells `observer` of all that happens from the next run or step on; null stops that. It changes no
  /// result.
  void observe(Observer* observer);

  /// How many components have been added, for the experiment layer.
  std::size_t component_count() const { return components_.size(); }
  /// The component that was added at that place, from 0, for the experiment layer.
  const Component& component(std::size_t index) const { return *components_.at(index); }
  /// The streams so far, for the experiment layer.
  const detail::Streams& streams() const { return streams_; }
  /// The event loop, for the experiment layer.
  const detail::Scheduler& scheduler() const { return scheduler_; }

 private:
  friend class ModelBase;
  friend class Timer;
  friend class detail::Instance;

  template <class T>
  [[gnu::always_inline]] Handle start(Task<T>& process, Stream& bound, const std::string& label,
                                      SourceLine where) {
    detail::Promise*& owned = detail::startable(process, scheduler_, where);
    detail::Fiber::Extra* const loans = owned->is_borrower ? owned->take_loans(scheduler_, where) : nullptr;
    detail::Promise& root = *std::exchange(owned, nullptr);
    root.fiber = &root.own;
    scheduler_.begin(root.own, root, bound, label, nullptr, where);
    root.own.extra = loans;
    if (!loans && root.resumes_plainly()) root.own.action = detail::Alarm::Action::resume_root;
    scheduler_.add_process(root.own);
    if (scheduler_.observer) [[unlikely]]
      scheduler_.notice(Happening::Kind::spawned, &root.own);
    return root.own.handle();
  }
  [[gnu::always_inline]] const std::string& label(std::string_view text) {
    return recent_labels_.find(text, [&]() -> auto& { return *labels_.emplace(text).first; });
  }
  void prepare_no_stream(SpawnOptions options, SourceLine where);
  void check_count(const detail::Name& name, std::int64_t count) const;
  void audit();
  void check_free(const detail::Name& name) const;
  [[noreturn]] void refuse(const detail::Name& name, const std::string& why) const;
  [[noreturn]] void refuse_unset(const detail::Name& name) const;
  [[noreturn]] void refuse_members(const detail::Name& name) const;
  void keep_list(const std::string& name, std::vector<std::size_t> places);
  void own(const detail::Name& name, std::unique_ptr<Component> component);

  detail::Scheduler scheduler_;
  detail::NameCache<Stream> recent_streams_;
  detail::NameCache<const std::string> recent_labels_;
  std::set<std::string> labels_;
  std::optional<Stream> no_stream_;
  detail::Streams streams_;
  std::vector<std::unique_ptr<Component>> components_;
  std::set<std::string_view> names_;
  // The lists of add_each, in the order of their last members: each name, and its members' places.
  std::vector<std::pair<std::string, std::vector<std::size_t>>> lists_;
  std::vector<bool> listed_;  // Whether each component is in one of them.
  detail::Members members_;
  Time statistics_since_ = 0;
};

}  // namespace sojourn
