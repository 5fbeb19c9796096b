// Decides where each stream of each replication starts.
#include "sojourn/random/streams.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <forward_list>
#include <unordered_map>

#include "sojourn/error.hpp"
#include "sojourn/random/engines/generator.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/mrg32k3a.hpp"

namespace sojourn::detail {
namespace {

/// The last word of a xoshiro key, which keeps the ways of naming a stream apart.
enum KeyKind : std::uint64_t {
  by_index = 1,
  by_hand,
  by_word,
  twister_today,
  twister_1998,
  by_name,
  by_reseed = 8,
  for_ties
};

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

Xoshiro named_xoshiro(const StreamOptions& options, std::string_view name) {
  const auto [high, low] = digest(name_words(name));
  return Xoshiro::keyed(options.seed, options.replication, high, (low << 8) | by_name);
}

/// A whole state from a key. A 32-bit seed would not do: two of 100,000 streams would be likely to share one.
State filled_state(Engine engine, Xoshiro source) {
  if (engine == Engine::xoshiro) return {source.s.begin(), source.s.end()};
  const bool mrg = engine == Engine::mrg32k3a;
  State words(mrg ? 6 : 624);
  for (std::uint64_t& word : words) word = mrg ? 1 + source.next() % (Mrg32k3a::m2 - 1) : source.next() >> 32;
  return words;
}

State mrg_state(const State& origin, std::uint64_t stream, std::uint64_t substream) {
  const State s = origin.size() == 1 ? State(6, origin[0]) : origin;
  Mrg32k3a mrg{{s[0], s[1], s[2]}, {s[3], s[4], s[5]}};
  mrg.jump_streams(stream, substream);
  return {mrg.first[0], mrg.first[1], mrg.first[2], mrg.second[0], mrg.second[1], mrg.second[2]};
}

State planted_state(const StreamOptions& o, std::uint64_t index) {
  if (const Lehmer* lehmer = lehmer_of(o.engine)) return {lehmer->plant(o.seed, index, o.replication)};
  if (o.engine == Engine::mrg32k3a) return mrg_state({o.seed}, index, o.replication);
  if (o.engine != Engine::xoshiro && index == 0 && o.replication == 0) return {o.seed};
  const KeyKind kind = o.engine == Engine::xoshiro   ? by_index
                       : o.engine == Engine::mt19937 ? twister_today
                                                     : twister_1998;
  return filled_state(o.engine, Xoshiro::keyed(o.seed, o.replication, index, kind));
}

/// Replication 0 starts from the state given, and later ones move on from it as planted streams do.
State hand_set_state(const StreamOptions& o, const State& given) {
  if (o.replication == 0) return given;
  if (const Lehmer* lehmer = lehmer_of(o.engine)) return {lehmer->plant(given[0], 0, o.replication)};
  if (o.engine == Engine::mrg32k3a) return mrg_state(given, 0, o.replication);
  const auto [high, low] = digest(given);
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

}  // namespace

void check_stream_options(const StreamOptions& options) {
  if (options.engine != Engine::xoshiro) check_state(options.engine, {options.seed});
  for (const StreamIndex& given : options.stream_indices) {
    if (setting_for(options.stream_indices, given.name) != &given) {
      throw InputError(fmt::format("stream {} is given an index twice", given.name));
    }
    if (lehmer_of(options.engine) && given.index >= Lehmer::streams) {
      throw InputError(fmt::format("stream {}: {} has streams 0 to 255, not {}; mrg32k3a has more",
                                   given.name, to_string(options.engine), given.index));
    }
    if (given.index > INT64_MAX)
      throw InputError(fmt::format("stream {}: an index must be below 2^63", given.name));
  }
  for (const StreamSeed& given : options.stream_seeds) {
    if (setting_for(options.stream_seeds, given.name) != &given) {
      throw InputError(fmt::format("stream {} is given a seed twice", given.name));
    }
    if (setting_for(options.stream_indices, given.name)) {
      throw InputError(fmt::format("stream {} is given both an index and a seed; drop one", given.name));
    }
    try {
      check_state(options.engine, given.state);
    } catch (const InputError& error) {
      throw InputError(fmt::format("stream {}: {}", given.name, error.what()));
    }
  }
}

struct Streams::Entry {
  Stream stream;
  std::int64_t index = -1;
  bool borrowed = false;  // an earlier name has the same index, and answers for the generator
  Xoshiro first = stream.own_.state();

  // The streams of single processes: all that exist, and what is known of those that they stood for before.
  std::forward_list<OwnStream> own = {};
  OwnStream* spares = nullptr;
  std::pair<std::uint64_t, std::uint64_t> own_key = {};
  std::uint64_t own_made = 0, ended_draws = 0;

  Xoshiro start_of(const OwnStream& one) const {
    return Xoshiro::numbered(own_key.first, own_key.second, one.number);
  }
  static std::uint64_t draws_of(const Stream& one) { return one.generator_ ? one.generator_->draws() : 0; }
  std::uint64_t own_draws() const {
    std::uint64_t draws = ended_draws;
    for (const Stream& one : own) draws += draws_of(one);
    return draws;
  }
};

struct Streams::Lookup : std::unordered_map<std::string_view, Entry*> {};

Streams::Streams(const StreamOptions& options) : options_(options) { check_stream_options(options); }
Streams::~Streams() = default;

Stream& Streams::get(std::string_view name) { return entry(name).stream; }

// The starting points are scattered over the cycle. Only a Lehmer cycle is short enough for two to meet.
[[gnu::noinline]] void Streams::prepare_own(const Stream& named) {
  if (lehmer_of(options_.engine)) {
    throw InputError(fmt::format(
        "stream {}: {} has too few numbers to give each process a stream of its own; use xoshiro or mrg32k3a",
        named.name(), to_string(options_.engine)));
  }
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
  if (lehmer_of(options_.engine))
    throw InputError(
        fmt::format("reseed: {} has too few numbers to keep many futures apart; use xoshiro or mrg32k3a",
                    to_string(options_.engine)));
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

Streams::Entry& Streams::entry(std::string_view name) {
  if (lookup_) {
    if (const auto found = lookup_->find(name); found != lookup_->end()) return *found->second;
  } else {
    for (const auto& entry : entries_) {
      if (entry->stream.name() == name) return *entry;
    }
  }
  entries_.push_back(std::make_unique<Entry>(make(name)));
  entries_.back()->stream.log_ = options_.log;
  if (reseeded_) reseed(*entries_.back());
  if (entries_.size() > 8) {
    if (!lookup_) lookup_ = std::make_unique<Lookup>();
    for (std::size_t i = lookup_->size(); i < entries_.size(); ++i) {
      lookup_->emplace(entries_[i]->stream.name(), entries_[i].get());
    }
  }
  return *entries_.back();
}

Streams::Entry Streams::make(std::string_view name) {
  const StreamOptions& o = options_;
  const auto stream_from = [&](const State& state) {
    return Stream(name, {}, Generator::make(o.engine, state, o.antithetic));
  };
  if (const StreamSeed* given = setting_for(o.stream_seeds, name))
    return {stream_from(hand_set_state(o, given->state))};

  const StreamIndex* given = setting_for(o.stream_indices, name);
  if (!given && o.engine == Engine::xoshiro) {
    const Xoshiro own = named_xoshiro(o, name);
    return {o.antithetic ? stream_from(filled_state(o.engine, own)) : Stream(name, own, nullptr)};
  }

  const auto index = static_cast<std::int64_t>(given ? given->index : entries_.size());
  if (lehmer_of(o.engine) && index >= static_cast<std::int64_t>(Lehmer::streams)) {
    throw InputError(
        fmt::format("stream {} is one too many: {} has only 256 streams; let processes share a name, or use "
                    "xoshiro or mrg32k3a",
                    name, to_string(o.engine)));
  }
  if (std::ranges::count(o.stream_indices, static_cast<std::uint64_t>(index), &StreamIndex::index) > 0) {
    for (const auto& entry : entries_) {
      if (entry->index == index) return {Stream(name, {}, entry->stream.generator_), index, true};
    }
  }
  return {stream_from(planted_state(o, index)), index};
}

std::vector<StreamUse> Streams::uses() const {
  std::vector<StreamUse> uses;
  uses.reserve(entries_.size());
  for (const auto& entry : entries_) {
    const Stream& stream = entry->stream;
    const auto& own = entry->first.s;
    auto stretches = stream.generator_ ? stream.generator_->stretches() : std::vector<Generator::Stretch>(1);
    if (!stream.generator_) stretches[0].first.assign(own.begin(), own.end());
    for (auto& [first, draws] : stretches) {
      StreamUse use{stream.name(), entry->index};
      use.start = lehmer_of(options_.engine) ? first[0] : digest(first).first;
      use.draws = entry->borrowed ? 0 : draws;
      use.drawn = options_.engine == Engine::xoshiro ? stream.state() != first : draws > 0;
      if (&first == &stretches[0].first && entry->own_made > 0) {
        use.draws += entry->own_draws();
        use.drawn = use.drawn || use.draws > 0 || options_.engine == Engine::xoshiro;
      }
      if (first.size() <= 6) use.first_state = std::move(first);
      uses.push_back(std::move(use));
    }
  }
  return uses;
}

}  // namespace sojourn::detail
