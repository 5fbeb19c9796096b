// Decides where each stream of each replication starts.
#include "sojourn/random/streams.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <forward_list>
#include <set>

#include "sojourn/error.hpp"
#include "sojourn/random/engines/generator.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/mrg32k3a.hpp"

namespace sojourn::detail {
namespace {

/// The last word of a xoshiro key, which keeps the ways of naming a stream apart.
enum KeyKind { by_index = 1, by_hand, by_word, for_mt, for_mt_1998, by_name, by_reseed = 8, for_ties };

/// Two words that stand for a sequence of any length.
template <class Sequence>
std::pair<std::uint64_t, std::uint64_t> digest(const Sequence& items) {
  Xoshiro x{{items.size()}};
  for (const std::uint64_t item : items) x = Xoshiro::keyed(x.s[0], x.s[1], item, by_word);
  return {x.s[0], x.s[1]};
}

/// Eight bytes to a word, the same on every byte order, then the length.
State name_words(std::string_view name) {
  State words(name.size() / 8 + 2);
  for (std::size_t i = 0; i < name.size(); ++i) {
    words[i / 8] |= std::uint64_t{static_cast<unsigned char>(name[i])} << (i % 8 * 8);
  }
  words.back() = name.size();
  return words;
}

/// A whole state from a key. A 32-bit seed would not do: two of 100,000 streams would be likely to share one.
State filled_state(Engine engine, Xoshiro source) {
  if (engine == Engine::xoshiro) return source.state();
  const bool mrg = engine == Engine::mrg32k3a;
  State words(mrg ? 6 : 624);
  for (std::uint64_t& word : words) word = mrg ? 1 + source.next() % (Mrg32k3a::m2 - 1) : source.next() >> 32;
  return words;
}

/// Where stream `index` of a seed starts in this replication. A state that was set by hand has no index:
/// replication 0 starts from it, and later ones move on from it as those of stream 0 do.
State start_state(const StreamOptions& o, const State& origin, std::optional<std::uint64_t> index) {
  if (const Lehmer* lehmer = lehmer_of(o.engine))
    return {lehmer->plant(origin[0], index.value_or(0), o.replication)};
  if (o.engine ==
      Engine::mrg32k3a) {  // The streams and substreams of L'Ecuyer, Simard, Chen and Kelton (2002).
    Mrg32k3a mrg = Mrg32k3a::from(origin);
    mrg.jump(index.value_or(0), 127);
    mrg.jump(o.replication, 76);
    return mrg.state();
  }
  if (o.replication == 0 && (!index || (index == 0U && o.engine != Engine::xoshiro))) return origin;
  const KeyKind kind = o.engine == Engine::xoshiro   ? by_index
                       : o.engine == Engine::mt19937 ? for_mt
                                                     : for_mt_1998;
  if (index) return filled_state(o.engine, Xoshiro::keyed(origin[0], o.replication, *index, kind));
  const auto [high, low] = digest(origin);
  return filled_state(o.engine, Xoshiro::keyed(high, o.replication, low, by_hand));
}

template <class Setting>
const Setting* setting_for(const std::vector<Setting>& settings, std::string_view name) {
  const auto found = std::ranges::find(settings, name, &Setting::name);
  return found == settings.end() ? nullptr : &*found;
}

/// What the streams of one name's processes are derived from. The order in which names are mentioned has no
/// part in it, and two names that share a generator still differ.
std::pair<std::uint64_t, std::uint64_t> own_key(const StreamOptions& o, std::string_view name) {
  State words = name_words(name);
  words.push_back(o.replication);
  if (const StreamSeed* given = setting_for(o.stream_seeds, name)) {
    words.insert(words.end(), given->state.begin(), given->state.end());
  } else {
    const StreamIndex* numbered = setting_for(o.stream_indices, name);
    words.insert(words.end(), {o.seed, numbered ? numbered->index + 1 : 0});
  }
  return digest(words);
}

void check_index(Engine engine, std::string_view name, std::uint64_t index) {
  if (const std::uint64_t last = lehmer_of(engine) ? Lehmer::streams - 1 : INT64_MAX; index > last) {
    throw InputError(
        fmt::format("stream {} would be number {}, but {} has only streams 0 to {}; let processes share a "
                    "name, or use xoshiro or mrg32k3a",
                    name, index, to_string(engine), last));
  }
}

// Starting points that are scattered over the cycle would meet on a Lehmer engine, and only there.
void require_long_cycle(Engine engine, std::string_view purpose) {
  if (lehmer_of(engine))
    throw InputError(
        fmt::format("{} has too few numbers to {}; use xoshiro or mrg32k3a", to_string(engine), purpose));
}

}  // namespace

void check_stream_options(const StreamOptions& options) {
  if (options.engine != Engine::xoshiro) check_state(options.engine, {options.seed});
  std::set<std::string_view> names;
  const auto check_once = [&](const std::string& name) {
    if (!names.insert(name).second)
      throw InputError("stream " + name + " is set twice, or given both an index and a seed; drop one");
  };
  for (const StreamIndex& given : options.stream_indices) {
    check_once(given.name);
    check_index(options.engine, given.name, given.index);
  }
  for (const StreamSeed& given : options.stream_seeds) {
    check_once(given.name);
    explained("stream " + given.name, [&] { check_state(options.engine, given.state); });
  }
}

struct Streams::Entry {
  Stream stream;
  std::int64_t index = -1;
  bool borrowed = false;  // an earlier name has the same index, and answers for the generator
  Xoshiro first = {};     // where it started, if it has no generator

  // The streams of single processes: all that exist, and what is known of those that they stood for before.
  std::forward_list<OwnStream> own = {};
  OwnStream* spares = nullptr;
  std::pair<std::uint64_t, std::uint64_t> own_key = {};
  std::uint64_t own_made = 0, ended_draws = 0;

  Xoshiro start_of(const OwnStream& one) const {
    return Xoshiro::numbered(own_key.first, own_key.second, one.number);
  }
  static std::uint64_t draws_of(const Stream& one) {
    return one.generator_ ? one.generator_->stretches().back().draws : 0;
  }
};

Streams::Streams(const StreamOptions& options) : options_(options) { check_stream_options(options); }
Streams::~Streams() = default;

Stream& Streams::get(std::string_view name) { return entry(name).stream; }

[[gnu::noinline]] void Streams::prepare_own(const Stream& named) {
  require_long_cycle(options_.engine, "give each process a stream of its own");
  parent_ = &entry(named.name());
  if (parent_->own_made == 0 && !reseeded_) parent_->own_key = own_key(options_, named.name());
  if (parent_->spares) return;
  parent_->spares = &parent_->own.emplace_front(Stream(named.name(), {}, nullptr), parent_->spares);
  parent_->spares->log_ = options_.log;
}

[[gnu::noinline]] void Streams::give_generator(OwnStream& own) {
  const Engine engine = options_.engine;
  parent_->ended_draws += Entry::draws_of(own);
  own.generator_ = Generator::make(engine, filled_state(engine, own.own_.plain()), options_.antithetic);
}

OwnStream& Streams::next_own(const Stream& named) {
  if (!parent_ || &parent_->stream != &named || !parent_->spares) prepare_own(named);
  OwnStream& own = *std::exchange(parent_->spares, parent_->spares->next_spare);
  own.users = 1;
  own.number = parent_->own_made++;
  own.places_.clear();
  own.own_.plain() = parent_->start_of(own);
  own.own_.look_ahead();
  if (options_.engine != Engine::xoshiro || options_.antithetic || own.generator_) give_generator(own);
  return own;
}

void Streams::reseed(std::uint64_t n) {
  require_long_cycle(options_.engine, "keep the futures of reseed apart");
  reseeded_ = n;
  for (const auto& entry : entries_) reseed(*entry);
}

void Streams::reseed(Entry& entry) {
  const auto [high, low] = own_key(options_, entry.stream.name());
  const Xoshiro key = Xoshiro::keyed(high, low, *reseeded_, by_reseed);
  entry.own_key = {key.s[0], key.s[1]};
  if (!entry.borrowed) entry.stream.set_state(filled_state(options_.engine, key));
  for (OwnStream& own : entry.own) own.set_state(filled_state(options_.engine, entry.start_of(own)));
}

std::uint64_t Streams::tie_seed() const {
  return Xoshiro::keyed(options_.seed, options_.replication, reseeded_ ? ~*reseeded_ : 0, for_ties).next();
}

// The few names of most models are found sooner by a walk, and then need no map.
Streams::Entry& Streams::entry(std::string_view name) {
  constexpr std::size_t few = 8;
  if (const auto found = by_name_.find(name); found != by_name_.end()) return *found->second;
  for (std::size_t i = 0; i < std::min(few, entries_.size()); ++i)
    if (entries_[i]->stream.name() == name) return *entries_[i];
  Entry& entry = *entries_.emplace_back(std::make_unique<Entry>(make(name)));
  if (entries_.size() > few) by_name_.emplace(entry.stream.name(), &entry);
  entry.stream.log_ = options_.log;
  if (reseeded_) reseed(entry);
  return entry;
}

Streams::Entry Streams::make(std::string_view name) {
  const StreamOptions& o = options_;
  const auto stream_from = [&](const State& state) {
    return Stream(name, {}, Generator::make(o.engine, state, o.antithetic));
  };
  if (const StreamSeed* given = setting_for(o.stream_seeds, name))
    return {stream_from(start_state(o, given->state, std::nullopt))};

  const StreamIndex* given = setting_for(o.stream_indices, name);
  if (!given && o.engine == Engine::xoshiro) {
    const auto [high, low] = digest(name_words(name));
    const Xoshiro own = Xoshiro::keyed(o.seed, o.replication, high, (low << 8) | by_name);
    return {.stream = o.antithetic ? stream_from(own.state()) : Stream(name, own, nullptr), .first = own};
  }

  const auto index = static_cast<std::int64_t>(given ? given->index : entries_.size());
  check_index(o.engine, name, index);
  if (std::ranges::count(o.stream_indices, static_cast<std::uint64_t>(index), &StreamIndex::index) > 0) {
    for (const auto& entry : entries_) {
      if (entry->index == index) return {Stream(name, {}, entry->stream.generator_), index, true};
    }
  }
  return {stream_from(start_state(o, {o.seed}, index)), index};
}

std::vector<StreamUse> Streams::uses() const {
  const bool counted = options_.engine != Engine::xoshiro;
  std::vector<StreamUse> uses;
  for (const auto& entry : entries_) {
    const Stream& stream = entry->stream;
    const std::vector<Generator::Stretch> inline_stretch{{entry->first.state()}};
    const std::size_t first_use = uses.size();
    for (const auto& [first, draws] : stream.generator_ ? stream.generator_->stretches() : inline_stretch) {
      uses.push_back({stream.name(), entry->index,
                      lehmer_of(options_.engine) ? first[0] : digest(first).first,
                      entry->borrowed ? 0 : draws, counted ? draws > 0 : stream.state() != first,
                      first.size() <= 6 ? first : State()});
    }
    StreamUse& use = uses[first_use];
    use.draws += entry->ended_draws;
    for (const Stream& own : entry->own) use.draws += Entry::draws_of(own);
    use.drawn |= counted ? use.draws > 0 : entry->own_made > 0;
  }
  return uses;
}

}  // namespace sojourn::detail
