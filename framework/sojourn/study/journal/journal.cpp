// Reads, checks and appends to a journal.
#include "sojourn/study/journal/journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <thread>

#include "sojourn/input/input_file.hpp"
#include "sojourn/replication/outcome_codec.hpp"
#include "sojourn/study/journal/old_formats.hpp"
#include "sojourn/study/journal/study_identity.hpp"
#include "sojourn/system/paths.hpp"

namespace sojourn::detail {
namespace {

using RecordKind = RecordFile::Kind;

constexpr std::string_view journal_mark = "sojourn journal 3\n";
constexpr char outcome_tag = 'o', input_tag = 'i';

std::string fingerprint_or_nothing(const std::string& path) {
  try {
    return InputFile(path).fingerprint();
  } catch (const Error&) {
    return "";
  }
}

}  // namespace

std::string program_fingerprint() {
  static const std::string fingerprint = fingerprint_or_nothing(system::program_image());
  return fingerprint;
}

Journal::Journal(std::string path, const std::string& identity, bool same_model) : path_(std::move(path)) {
  const std::string program = program_fingerprint();
  bool same_build = false;
  change([&] {
    open();
    if (!read_head(identity)) {
      file_->truncate(0);
      file_->append(std::string(journal_mark) + RecordFile::framed(RecordKind::plain, identity));
      identity_end_ = file_->size();
      system::sync_folder(system::folder_of(path_));
    }
    const auto writer = file_->record_at(identity_end_);
    same_build = writer && !program.empty() && writer->content == program;
    index(writer ? writer->end : identity_end_);
    if (same_build || !entries_.empty()) return;
    // With nothing to mix up, it becomes this build's.
    file_->truncate(identity_end_);
    file_->append(RecordFile::framed(RecordKind::plain, program));
    inputs_.clear();
    same_build = true;
  });
  if (!same_build && !same_model)
    refuse("was written by another build, whose model may differ; if it does not, add --same-model");
  for (const auto& [input, fingerprint] : inputs_)
    if (fingerprint_or_nothing(input) != fingerprint)
      refuse(fmt::format("belongs to another study: {} has changed since the model read it", input));
}

void Journal::open() {
  const auto status = system::status_of(path_);
  if (status && status->kind != system::FileStatus::Kind::regular)
    refuse(status->kind == system::FileStatus::Kind::folder ? "is a folder" : "is not a regular file");
  system::File file(path_, system::File::Mode::update);
  // A study that was killed a moment ago may not be quite gone.
  for (int tries = 0; !file.try_lock(); ++tries) {
    if (tries == 10)
      refuse("is in use by another study" +
             (file.lock_file().empty() ? "" : " (if none is running, remove " + file.lock_file() + ")"));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  file_.emplace(std::move(file));
}

// False if the file is empty, or was cut off while this very head was being written.
bool Journal::read_head(const std::string& identity) {
  const std::string head = std::string(journal_mark) + RecordFile::framed(RecordKind::plain, identity);
  const std::string_view found = file_->bytes_at(0, head.size());
  if (found.size() < head.size() && head.starts_with(found)) return false;
  if (!found.starts_with("sojourn journal ")) refuse("is not a journal");
  old_format_ = is_old_format(found);
  if (!old_format_ && !found.starts_with(journal_mark)) refuse("is a journal of another version of sojourn");
  const auto stored = file_->record_at(journal_mark.size());
  if (!stored) refuse("is damaged at its start");
  if (const std::string conflict = identity_conflict(migrate_identity(stored->content, identity), identity);
      !conflict.empty())
    refuse("belongs to another study: " + conflict);
  identity_end_ = stored->end;
  return true;
}

// None if the names of its metrics were in a record that is lost.
std::optional<Outcome> Journal::decode(const RecordFile::Record& record, MetricLabels& labels) {
  const std::size_t sum = record.kind == RecordKind::plain ? 0 : 4;
  if (record.content.size() <= sum) return std::nullopt;
  const std::string_view bytes = record.content.substr(0, record.content.size() - sum);
  try {
    Outcome outcome = record.kind == RecordKind::tagged ? decode_outcome(bytes.substr(1), labels)
                                                        : migrate_outcome(bytes, labels);
    if (sum == 0 || outcome.parts.empty() || record.content.ends_with(labels_checksum(labels)))
      return outcome;
  } catch (const Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

void Journal::index(std::uint64_t offset) {
  MetricLabels labels;
  for (auto record = file_->next_record(offset); record; record = file_->next_record(record->end)) {
    const std::string_view content = record->content;
    if (record->kind == RecordKind::tagged && content.starts_with(input_tag)) {
      const std::size_t gap = content.find(' ');
      inputs_.emplace(content.substr(gap + 1), content.substr(1, gap - 1));
    } else if (MetricLabels before = labels; const auto outcome = decode(*record, labels)) {
      entries_.push_back({outcome->work, record->start, std::move(before)});
    }
  }
  std::ranges::stable_sort(entries_, {}, [](const Entry& entry) { return entry.work.key(); });
}

// A replication is there twice if it was later run again to lead a round, or for its control variates.
const Journal::Entry* Journal::find(const Work& work) const {
  const auto same =
      std::ranges::equal_range(entries_, work.key(), {}, [](const Entry& entry) { return entry.work.key(); });
  const auto found = std::ranges::find_if(same, [&](const Entry& entry) {
    return entry.work.first >= work.first && entry.work.controls >= work.controls;
  });
  return found == same.end() ? nullptr : &*found;
}

std::size_t Journal::replications() const {
  return std::ranges::count(entries_, Work::Kind::replication,
                            [](const Entry& entry) { return entry.work.kind; });
}

std::vector<std::string> Journal::inputs() const {
  std::vector<std::string> paths;
  paths.reserve(inputs_.size());
  for (const auto& [path, fingerprint] : inputs_) paths.push_back(path);
  return paths;
}

std::optional<Outcome> Journal::recall(const Work& work) {
  const Entry* entry = find(work);
  if (!entry) return std::nullopt;
  try {
    MetricLabels labels = entry->labels;
    const auto record = file_->record_at(entry->offset);
    std::optional<Outcome> outcome = record ? decode(*record, labels) : std::nullopt;
    if (outcome) outcome->work = work, outcome->recalled = true;
    return outcome;
  } catch (const system::Failure& failure) {
    throw Error(fmt::format("cannot read {}: {}", path_, failure.what()));
  }
}

std::string Journal::repair() {
  const auto damage = file_->damage();
  if (!damage) return "";
  change([&] {
    if (std::exchange(old_format_, false)) file_->overwrite(0, journal_mark);
    file_->repair();
  });
  return fmt::format("{} is torn or damaged after byte {}; that part runs again", path_, *damage);
}

void Journal::append(std::string_view content) {
  change([&] {
    if (std::exchange(old_format_, false)) file_->overwrite(0, journal_mark);
    file_->append(RecordFile::framed(RecordKind::tagged, content));
  });
  if (std::chrono::steady_clock::now() - synced_ > std::chrono::seconds(1)) sync();
}

void Journal::keep(const Outcome& outcome) {
  if (find(outcome.work)) return;
  const std::string bytes = encode_outcome(outcome, written_labels_);
  append(outcome_tag + bytes + labels_checksum(written_labels_));
}

void Journal::keep_input(const std::string& path) {
  if (inputs_.contains(path)) return;
  append(input_tag + (inputs_[path] = fingerprint_or_nothing(path)) + " " + path);
}

void Journal::sync() {
  change([&] { file_->sync(); });
  synced_ = std::chrono::steady_clock::now();
}

std::string Journal::labels_checksum(const MetricLabels& labels) {
  if (labels_checksum_.empty() || labels != summed_labels_) {
    boost::crc_32_type crc;
    if (labels)
      for (const MetricLabel& label : *labels) crc.process_bytes(label.name.c_str(), label.name.size() + 1);
    const std::uint32_t sum = crc.checksum();
    labels_checksum_.assign(reinterpret_cast<const char*>(&sum), sizeof sum);
    summed_labels_ = labels;
  }
  return labels_checksum_;
}

void Journal::change(const std::function<void()>& action) {
  try {
    if (!broken_) action();
  } catch (const system::Failure& failure) {
    broken_ = true;
    throw JournalError(
        fmt::format("cannot write the journal {}: {}; once that is mended, the same command goes on", path_,
                    failure.what()));
  }
}

void Journal::refuse(std::string_view why) const {
  throw InputError(fmt::format("--journal: {} {}; it is left as it is", path_, why));
}

}  // namespace sojourn::detail
