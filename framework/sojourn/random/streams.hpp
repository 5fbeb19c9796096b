// The streams of one replication: where each name starts, and what it has used.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sojourn/random/stream.hpp"

namespace sojourn {

/// Gives a name a stream number, as `--stream NAME=INDEX` does. Names of one number share one generator.
struct StreamIndex {
  std::string name;     ///< of the stream
  std::uint64_t index;  ///< from 0
};

/// Sets a stream's first state by hand, as `--stream-seed NAME=X[,X...]` does.
struct StreamSeed {
  std::string name;                  ///< of the stream
  std::vector<std::uint64_t> state;  ///< one seed, or a whole state of the engine
};

namespace detail {

struct StreamOptions {
  std::uint64_t seed = 123456789;
  Engine engine = Engine::xoshiro;
  std::uint64_t replication = 0;
  bool antithetic = false;
  std::vector<StreamIndex> stream_indices;
  std::vector<StreamSeed> stream_seeds;
  DrawLog* log = nullptr;  ///< Hears of the draws of every stream.
};

/// Throws InputError if the engine cannot take the seed, an index or a state, or a name is set twice.
void check_stream_options(const StreamOptions& options);

/// A stretch of numbers that a stream drew. A stream has one, and one more for each set_state or jump.
struct StreamUse {
  std::string name;
  std::int64_t index = -1;  ///< -1 if it has none: it is seeded by hand, or by name on xoshiro
  std::uint64_t start = 0;  ///< the first state on lehmer and ran0; on other engines a hash of it
  std::uint64_t draws = 0;  ///< 0 where they are not counted: on xoshiro, and for a second name of one index
  bool drawn = false;       ///< whether any number was drawn, counted or not
  /// What `--stream-seed` takes to start here. Empty for a Mersenne Twister that no one number seeded.
  std::vector<std::uint64_t> first_state;
};

/// The stream of one process. Once nobody uses it, it is kept as a spare for the next of its name.
struct OwnStream : Stream {
  OwnStream(Stream stream, OwnStream*& first_spare) : Stream(std::move(stream)), spares(&first_spare) {}
  void release() {
    if (--users == 0) next_spare = std::exchange(*spares, this);
  }

  OwnStream** spares;
  OwnStream* next_spare = nullptr;
  std::uint64_t number = 0;
  int users = 0;
};

class Streams {
 public:
  /// Throws as check_stream_options does.
  explicit Streams(const StreamOptions& options);
  Streams(const Streams&) = delete;
  Streams& operator=(const Streams&) = delete;
  ~Streams();

  /// The stream of that name, made at its first mention. Its address never changes.
  /// Throws InputError if the engine has run out of numbered streams.
  Stream& get(std::string_view name);

  /// A stream with one user: the nth call for a stream from get() gives the nth of that name's. It must be
  /// released before this is destroyed. Throws InputError on a Lehmer engine.
  OwnStream& next_own(const Stream& named);
  /// A nameless stream on that generator.
  static Stream on(std::shared_ptr<Generator> generator) { return {{}, {}, std::move(generator)}; }

  /// As Simulation::reseed.
  void reseed(std::uint64_t n);
  /// Fixes a random order of ties. It is apart from every stream, and changes when they are reseeded.
  std::uint64_t tie_seed() const;

  const StreamOptions& options() const { return options_; }
  /// In order of first mention. What processes drew from streams of their own counts under their name.
  std::vector<StreamUse> uses() const;

 private:
  struct Entry;
  Entry& entry(std::string_view name);
  Entry make(std::string_view name);
  void reseed(Entry& entry);
  void prepare_own(const Stream& named);
  void give_generator(OwnStream& own);

  StreamOptions options_;
  std::optional<std::uint64_t> reseeded_;  // the latest n
  std::vector<std::unique_ptr<Entry>> entries_;
  std::unordered_map<std::string_view, Entry*> by_name_;  // all but the first few
  Entry* parent_ = nullptr;                               // of the latest own stream
};

}  // namespace detail
}  // namespace sojourn
