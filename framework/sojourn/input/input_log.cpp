// Collects what the readers of files have to say, so that a study can show it for any model.
#include "sojourn/input/input_log.hpp"

#include <algorithm>
#include <list>
#include <utility>

namespace sojourn::detail {
namespace {

thread_local InputLog* innermost_log = nullptr;

void add_new_texts(std::vector<std::string>& texts, const std::vector<std::string>& more) {
  for (const auto& text : more)
    if (texts.size() < 100 && std::ranges::count(texts, text) == 0) texts.push_back(text);
}

}  // namespace

void InputNotes::add(const InputNotes& more) {
  add_new_texts(summaries, more.summaries);
  add_new_texts(warnings, more.warnings);
  paths.insert(more.paths.begin(), more.paths.end());
  has_trace |= more.has_trace;
}

/// The readers share it, since one may outlive the log.
struct InputLog::Readers {
  InputNotes ended;
  std::list<std::function<InputNotes()>> open;
};

InputLog::InputLog() : outer_(std::exchange(innermost_log, this)), readers_(std::make_shared<Readers>()) {}
InputLog::~InputLog() { innermost_log = outer_; }

std::shared_ptr<void> InputLog::follow(const std::function<InputNotes()>& notes, const InputFile& file) {
  if (!innermost_log) return nullptr;
  const auto readers = innermost_log->readers_;
  const auto entry = readers->open.emplace(readers->open.end(), [notes, path = file.path()] {
    InputNotes all = notes();
    if (path.empty()) all.summaries.clear();
    if (!path.empty()) all.paths.insert(path);
    return all;
  });
  return {nullptr, [readers, entry](void*) {
            readers->ended.add((*entry)());
            readers->open.erase(entry);
          }};
}

InputNotes InputLog::notes() const {
  InputNotes all = readers_->ended;
  for (const auto& notes : readers_->open) all.add(notes());
  return all;
}

}  // namespace sojourn::detail
