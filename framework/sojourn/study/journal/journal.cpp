// Reads, checks and appends to a journal.
#include "sojourn/study/journal/journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <thread>
#include <utility>

#include "sojourn/input/input_file.hpp"
#include "sojourn/replication/outcome_codec.hpp"
#include "sojourn/study/journal/old_formats.hpp"
#include "sojourn/study/journal/study_identity.hpp"
#include "sojourn/system/paths.hpp"

namespace sojourn::detail {
namespace {

using RecordKind = JournalRecord::Kind;

constexpr std::string_view journal_mark = "sojourn journal 3\n";
constexpr char outcome_tag = 'o', input_tag = 'i';

std::string fingerprint_or_nothing(const std::string& path) {
  try {
    return InputFile(path).fingerprint();
  } catch (const Error&) {
    return "";
  }
}

std::string labels_checksum(const MetricLabels& labels) {
  boost::crc_32_type crc;
  for (std::size_t i = 0; labels && i < labels->size(); ++i)
    crc.process_bytes((*labels)[i].name.c_str(), (*labels)[i].name.size() + 1);
  const std::uint32_t sum = crc.checksum();
  return {reinterpret_cast<const char*>(&sum), sizeof sum};
}

// None if the names of its metrics were in a record that is lost.
std::optional<Outcome> outcome_in(const JournalRecord& record, MetricLabels& labels) {
  const std::size_t sum = record.kind == RecordKind::plain ? 0 : 4;
  if (record.content.size() <= sum) return std::nullopt;
  const std::string_view bytes = record.content.substr(0, record.content.size() - sum);
  try {
    Outcome outcome = record.kind == RecordKind::tagged ? decode_outcome(bytes.substr(1), labels)
                                                        : migrate_outcome(bytes, labels);
    const bool named = sum == 0 || outcome.parts.empty() || record.content.ends_with(labels_checksum(labels));
    return named ? std::optional(std::move(outcome)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::string program_fingerprint() {
  static const std::string fingerprint = fingerprint_or_nothing(system::program_image());
  return fingerprint;
}

Journal::Journal(std::string path, const std::string& identity, bool same_model) : path_(std::move(path)) {
  const std::string head = std::string(journal_mark) + framed(RecordKind::plain, identity);
  attempt("write", [&] {
    open();
    // A file that is empty, or was cut off while this very head was being written, has nothing to read.
    if (!head.starts_with(reader_->bytes_at(0, head.size() + 1))) read(identity, same_model);
    file_->truncate(entries_.empty() ? 0 : end_);
    if (!entries_.empty()) return;
    // With nothing to mix up, it becomes this build's.
    inputs_.clear();
    file_->write_at(0, head + framed(RecordKind::plain, program_fingerprint()));
    end_ = file_->size();
    system::sync_folder(system::folder_of(path_));
  });
}

void Journal::open() {
  const auto status = system::status_of(path_);
  if (status && status->kind != system::FileStatus::Kind::regular)
    refuse(status->kind == system::FileStatus::Kind::folder ? "is a folder" : "is not a regular file");
  system::File& file = file_.emplace(path_, system::File::Mode::update);
  // A study that was killed a moment ago may not be quite gone.
  for (int tries = 0; !file.try_lock(); ++tries) {
    if (tries == 10)
      refuse("is in use by another study" +
             (file.lock_file().empty() ? "" : " (if none is running, remove " + file.lock_file() + ")"));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  reader_.emplace(file);
}

void Journal::read(const std::string& identity, bool same_model) {
  const std::string_view mark = reader_->bytes_at(0, journal_mark.size());
  if (!mark.starts_with("sojourn journal ")) refuse("is not a journal");
  if (!is_old_format(mark) && mark != journal_mark) refuse("is a journal of another version of sojourn");
  const auto stored = reader_->record_at(journal_mark.size());
  if (!stored) refuse("is damaged at its start");
  const std::string conflict = identity_conflict(migrate_identity(stored->content, identity), identity);
  if (!conflict.empty()) refuse("belongs to another study: " + conflict);
  const auto writer = reader_->record_at(stored->end);
  const bool same_build = writer && !writer->content.empty() && writer->content == program_fingerprint();

  MetricLabels labels;
  end_ = (writer ? writer : stored)->end;
  while (const auto record = reader_->next_record(end_)) {
    end_ = record->end;
    const std::string_view content = record->content;
    if (record->kind == RecordKind::tagged && content.starts_with(input_tag)) {
      const std::size_t gap = content.find(' ');
      inputs_.emplace(content.substr(gap + 1), content.substr(1, gap - 1));
    } else if (const MetricLabels before = labels; const auto outcome = outcome_in(*record, labels)) {
      // A replication is there twice if it was later run again to lead a round, or for its control variates.
      entries_[outcome->work.key()] = {record->start, before, outcome->work.first, outcome->work.controls};
    }
  }
  if (entries_.empty()) return;
  if (!same_build && !same_model)
    refuse("was written by another build, whose model may differ; if it does not, add --same-model");
  for (const auto& [input, fingerprint] : inputs_)
    if (fingerprint_or_nothing(input) != fingerprint)
      refuse(fmt::format("belongs to another study: {} has changed since the model read it", input));
}

const Journal::Entry* Journal::find(const Work& work) const {
  const auto found = entries_.find(work.key());
  const Entry* entry = found == entries_.end() ? nullptr : &found->second;
  return entry && entry->first >= work.first && entry->controls >= work.controls ? entry : nullptr;
}

std::size_t Journal::replications() const {
  return std::ranges::count(entries_, Work::Kind::replication,
                            [](const auto& entry) { return std::get<Work::Kind>(entry.first); });
}

std::optional<Outcome> Journal::recall(const Work& work) {
  const Entry* entry = find(work);
  if (!entry) return std::nullopt;
  std::optional<JournalRecord> record;
  attempt("read", [&] { record = reader_->record_at(entry->offset); });
  MetricLabels labels = entry->labels;
  std::optional<Outcome> outcome = record ? outcome_in(*record, labels) : std::nullopt;
  if (outcome) outcome->work = work;
  return outcome;
}

void Journal::append(std::string_view content) {
  attempt("write", [&] {
    const std::string record = framed(RecordKind::tagged, content);
    if (!std::exchange(marked_, true)) file_->write_at(0, journal_mark);
    file_->write_at(end_, record);
    end_ += record.size();
  });
  if (std::chrono::steady_clock::now() - synced_ > std::chrono::seconds(1)) sync();
}

void Journal::keep(const Outcome& outcome) {
  if (find(outcome.work)) return;
  const std::string bytes = encode_outcome(outcome, written_labels_);
  append(outcome_tag + bytes + labels_checksum(written_labels_));
}

void Journal::keep_input(const std::string& path) {
  if (!inputs_.contains(path))
    append(input_tag + (inputs_[path] = fingerprint_or_nothing(path)) + " " + path);
}

void Journal::sync() {
  attempt("write", [&] { file_->sync(); });
  synced_ = std::chrono::steady_clock::now();
}

void Journal::attempt(const char* verb, const std::function<void()>& action) const {
  try {
    action();
  } catch (const system::Failure& failure) {
    throw JournalError(
        fmt::format("cannot {} the journal {}: {}; once that is mended, the same command goes on", verb,
                    path_, failure.what()));
  }
}

void Journal::refuse(std::string_view why) const {
  throw InputError(fmt::format("--journal: {} {}; it is left as it is", path_, why));
}

}  // namespace sojourn::detail
