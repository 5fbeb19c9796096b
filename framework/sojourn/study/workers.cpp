// Threads around one source of work and one lock.
#include "sojourn/study/workers.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <deque>
#include <thread>
#include <utility>

#include "sojourn/replication/replication.hpp"
#include "sojourn/system/crash_report.hpp"

namespace sojourn::detail {
namespace {

using PoolClock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// One call of `run_workers`. Its threads share in owning it, since one that is stuck outlives that call.
struct Crew {
  struct Worker {
    std::thread thread;
    std::optional<Work> in_hand;
    std::atomic<double> now = 0, done = 0;
  };

  // With the lock held: does the action, keeps what it throws, and sees whether all is over.
  void guarded(auto action) {
    try {
      action();
    } catch (...) {
      if (!fault) fault = std::current_exception();
    }
    cut_short |= stopped && !over;
    if (fault || stopped || source.finished()) over = true;
  }

  void work(Worker& worker) {
    // A slice is the events that a run goes without looking whether it should stop: few if they are slow.
    std::uint64_t slice = 1;
    auto looked = PoolClock::now();
    const ProgressCallback on_progress = [&](Time now, double done) {
      worker.now.store(now, std::memory_order_relaxed);
      worker.done.store(done, std::memory_order_relaxed);
      const auto before = std::exchange(looked, PoolClock::now());
      slice = std::clamp<std::uint64_t>(looked - before > 20ms ? slice / 16 : 2 * slice, 1, 256);
      return over.load(std::memory_order_relaxed) ? 0 : slice;
    };
    MetricLabels labels;
    std::optional<WorkText> text;
    Work worded;
    const system::LastWords last_words([&](std::string_view cause) {
      using system::LastWords;
      if (!text) return;
      LastWords::say("error: replication {}{} ended the program by {}\n", text->number, text->rest, cause);
      if (!text->command.empty()) LastWords::say("replay it alone with: {}{}\n", text->command, text->number);
      char buffer[256];  // What follows reads the run, which the fault may have spoiled.
      if (const std::string_view place = describe_running(buffer); !place.empty())
        LastWords::say("it was in {}\n", place);
    });
    const auto take = [&] {
      worker.in_hand = source.next(true);
      if (!worker.in_hand) return;
      worded.index = worker.in_hand->index;
      if (!text || worded.key() != worker.in_hand->key()) text = WorkText(plan, worded = *worker.in_hand);
      text->number = replication_number(plan.scenario(worded.scenario).setup, worded);
    };

    for (std::unique_lock lock(mutex);;) {
      if (!over) guarded(take);
      if (!over && !worker.in_hand) {
        changed.wait(lock);
        continue;
      }
      changed.notify_all();  // An outcome, or the journal, may have opened a new stage or finished the last.
      if (over) {
        worker.in_hand.reset();
        --working;
        return left.notify_one();
      }
      lock.unlock();
      const RunSetup& setup = plan.scenario(worded.scenario).setup;
      Outcome outcome = replicate({setup, *worker.in_hand, recording, on_progress}, labels);
      lock.lock();
      if (abandoned) return;
      worker.done.store(0, std::memory_order_relaxed);
      guarded([&] { source.accept(std::move(outcome)); });
      if (pause < 20ms) left.notify_one();
    }
  }

  void supervise() {
    using enum WorkSource::Traffic;
    const auto now = PoolClock::now();
    if (!stopped) {
      const auto traffic = over ? no_ranks : source.exchange();
      pause = traffic == no_ranks ? 20ms : traffic == some ? 20us : std::min(pause + pause / 4, 2000us);
      stopped = traffic == interrupted || (monitor.interrupted && *monitor.interrupted);
      stopped_at = now;
    }
    // mpirun and Slurm may kill a program a second after they ask it to stop.
    abandoned = stopped && monitor.stuck && now - stopped_at > 500ms;
    if (!monitor.tick || now - ticked < 100ms) return;
    ticked = now;
    double in_hand = 0;
    bool unknown = false;
    for (const Worker& worker : workers) {
      unknown |= std::isnan(worker.done.load());
      in_hand += std::fmin(std::fmax(worker.done.load(), 0), 1);
    }
    const Progress progress = source.progress(in_hand);
    monitor.tick(
        {unknown && progress.done == 0 ? no_value : progress.done, progress.round, workers.front().now});
  }

  const Plan& plan;
  const StudyMonitor& monitor;
  WorkSource& source;
  const Recording recording;
  std::mutex mutex;
  std::condition_variable changed, left;
  std::deque<Worker> workers;
  unsigned working = 0;
  std::atomic<bool> over = false;
  bool stopped = false, cut_short = false, abandoned = false;
  std::exception_ptr fault;
  std::chrono::microseconds pause = 20us;  // between the calling thread's turns
  PoolClock::time_point ticked, stopped_at;
};

}  // namespace

WorkText::WorkText(const Plan& plan, const Work& work)
    : number(replication_number(plan.scenario(work.scenario).setup, work)),
      rest(plan.grid.label(work.scenario)),
      command(work.resample > 0 ? "" : plan.replay_command(work)) {
  if (!rest.empty()) rest.insert(0, " of ");
  if (work.kind == Work::Kind::pilot) rest += " (the pilot of warmup=auto)";
  if (work.resample > 0) rest += " (on resample " + std::to_string(work.resample) + " of --input-error)";
}

bool run_workers(const Plan& plan, const StudyMonitor& monitor, unsigned threads, WorkSource& source,
                 const Recording& recording) {
  if (source.finished()) return true;
  const std::shared_ptr<Crew> crew(new Crew{plan, monitor, source, recording});
  std::unique_lock lock(crew->mutex);
  crew->guarded([&] {
    for (; crew->working < threads; ++crew->working) {
      Crew::Worker& worker = crew->workers.emplace_back();
      worker.thread = std::thread([crew, &worker] { crew->work(worker); });
    }
  });
  while (crew->working > 0 && !crew->abandoned) {
    crew->guarded([&] { crew->supervise(); });
    crew->changed.notify_all();
    if (!crew->abandoned) crew->left.wait_for(lock, crew->pause);
  }
  for (Crew::Worker& worker : crew->workers) {
    if (!worker.in_hand) continue;
    worker.thread.detach();
    monitor.stuck({plan, *worker.in_hand});
  }
  lock.unlock();
  for (Crew::Worker& worker : crew->workers)
    if (worker.thread.joinable()) worker.thread.join();
  if (crew->fault) std::rethrow_exception(crew->fault);
  return !crew->cut_short;
}

}  // namespace sojourn::detail
