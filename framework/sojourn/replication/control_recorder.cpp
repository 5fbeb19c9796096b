// Keeps sums over a run's draws whose mean is exactly 0, for control variates.
//
// A source is a distribution on a stream. For each of its draws, z is the variate less its mean, in standard
// deviations. The sums are of z, of z² - 1, and of z times each queue length or level at that moment. None of
// those can know of the draw, so each term has the mean 0 whatever the model does.
#include <algorithm>
#include <array>

#include "sojourn/components/time_average.hpp"
#include "sojourn/replication/run.hpp"

namespace sojourn::detail {
namespace {

// These bound the cost of a draw, and the size of an outcome.
constexpr std::size_t most_sources = 24, most_laws_of_stream = 4, most_gauges = 32, most_products = 8;

class ControlRecorder final : public Recorder {
 public:
  explicit ControlRecorder(const Run& run) : log_(*run.sim.streams().options().log), work_(run.work) {
    for (std::size_t i = 0; i < run.sim.component_count() && gauges_.size() <= most_gauges; ++i)
      if (run.sim.component(i).measured())
        for (const Gauge& gauge : run.sim.component(i).gauges())
          if (gauge.average) gauges_.push_back({gauge.average});
    if (gauges_.size() > most_gauges) gauges_.clear();
    // Where there are too many, neighbors are added together.
    width_ = 2 + std::min(gauges_.size(), most_products);
    for (std::size_t i = 0; i < gauges_.size(); ++i) gauges_[i].place = 2 + i * (width_ - 2) / gauges_.size();
    log_.listener = [this](std::uint64_t stream, std::uint64_t law, double z) { hear(stream, law, z); };
    time_due = end_of_piece(work_, 0);
  }
  ~ControlRecorder() override { log_.listener = nullptr; }

  void look() override {
    time_due = end_of_piece(work_, ++piece_);
    recent_ = {};
  }

  void finish(const Report& /*report*/, Outcome& outcome) override {
    log_.listener = nullptr;
    outcome.long_tail = log_.met_long_tail();
    outcome.sources = std::move(sources_);
  }

 private:
  struct Length {
    const TimeAverage* average;
    std::size_t place = 0;  // in a row
  };
  struct Recent {
    std::uint64_t key = 0;
    double* row = nullptr;
  };

  void hear(std::uint64_t stream, std::uint64_t law, double z) {
    const std::uint64_t key = stream ^ law;
    Recent& recent = recent_[key % recent_.size()];
    if (recent.key != key) [[unlikely]]
      recent = {key, row_of(stream, key)};
    double* const row = recent.row;
    if (!row) return;
    row[0] += z;
    row[1] += z * z - 1;
    for (const auto& [average, place] : gauges_) row[place] += z * average->value();
  }

  // A stream's later distributions count as one source, so parameters may change with each draw.
  double* row_of(std::uint64_t stream, std::uint64_t key) {
    auto source = std::ranges::find(sources_, key + width_, &SourceSums::key);
    if (source == sources_.end()) {
      if (key != stream && std::ranges::count(streams_, stream) >= std::ptrdiff_t{most_laws_of_stream})
        return row_of(stream, stream);
      if (sources_.size() == most_sources) return nullptr;
      streams_.push_back(stream);
      source = sources_.insert(source, {key + width_, std::vector<double>(work_.rows() * width_)});
    }
    return &source->rows[piece_ * width_];
  }

  DrawLog& log_;
  Work work_;
  std::vector<Length> gauges_;
  std::size_t width_ = 0, piece_ = 0;
  std::vector<SourceSums> sources_;
  std::vector<std::uint64_t> streams_;  // of each source
  std::array<Recent, 128> recent_ = {};
};

}  // namespace

std::unique_ptr<Recorder> record_controls(Run& run) { return std::make_unique<ControlRecorder>(run); }

}  // namespace sojourn::detail
