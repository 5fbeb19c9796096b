// Opens a user's file, and keeps what can be read only once.
#include "sojourn/input/sources/bytes.hpp"

#include <map>

#include "sojourn/system/paths.hpp"

namespace sojourn {
namespace detail {

std::shared_ptr<Bytes> Bytes::of(const InputFile& file) try {
  using system::File, system::FileStatus;
  if (file.empty()) throw InputError("no file is named");
  if (file.text_) return file.text_;
  static std::mutex guard;
  static std::map<std::string, std::shared_ptr<Bytes>> pipes;  // They last as long as the program.
  const std::lock_guard lock(guard);
  if (pipes.contains(file.path())) return pipes[file.path()];

  auto bytes = std::make_shared<Bytes>(file.name());
  const bool is_input = file.path() == "-";
  File opened = is_input ? File(system::Standard::input) : File(file.path(), File::Mode::read);
  const auto status = is_input ? std::nullopt : system::status_of(file.path());
  if (status && (status->kind == FileStatus::Kind::regular || status->kind == FileStatus::Kind::folder)) {
    bytes->size_ = opened.size();
    bytes->rest_ = std::move(opened);
    return bytes;
  }
  bytes->pipe_ = std::move(opened);
  return pipes[file.path()] = bytes;
} catch (const system::Failure& failure) {
  refuse_input("cannot read {}: {}", file.name(), failure.what());
}

std::size_t Bytes::copy(std::uint64_t offset, char* into, std::size_t size) try {
  const std::lock_guard lock(guard_);
  // A block that cannot be kept waits for the next reader, so that none goes on without it.
  for (; pipe_ && size_ < offset + size; unkept_.clear()) {
    char block[1 << 16];
    if (unkept_.empty()) unkept_.assign(block, pipe_->read(block, sizeof block));
    if (unkept_.empty()) pipe_.reset();
    append(unkept_);
  }
  const std::size_t done = offset < head_.size() ? head_.copy(into, size, offset) : 0;
  return done +
         (rest_ && done < size ? rest_->read_at(offset + done - head_.size(), into + done, size - done) : 0);
} catch (const system::Failure& failure) {
  refuse_input("cannot read {}: {}", name, failure.what());
}

void Bytes::pass_to(const ByteSink& sink, std::uint64_t from) {
  for (std::string block; !(block = read(from, 1 << 16)).empty(); from += block.size()) sink(block);
}

std::uint64_t Bytes::size() {
  copy(INT64_MAX, nullptr, 0);  // It reads a pipe to its end.
  return size_;
}

void Bytes::append(std::string_view bytes) try {
  if (!rest_ && size_ + bytes.size() > 1 << 21) rest_ = system::File::scratch();
  if (rest_)
    rest_->write_at(size_ - head_.size(), bytes);
  else
    head_ += bytes;
  size_ += bytes.size();
} catch (const system::Failure& failure) {
  throw Error(
      fmt::format("cannot write a temporary file: {}; set TMPDIR to a folder with room", failure.what()));
}

}  // namespace detail

InputFile InputFile::from_text(std::string text) {
  InputFile file;
  file.text_ = std::make_shared<detail::Bytes>("built-in data", std::move(text));
  return file;
}

std::string InputFile::name() const { return text_ ? text_->name : path_ == "-" ? "standard input" : path_; }

// The hash is Fowler, Noll and Vo's FNV-1a.
std::string InputFile::fingerprint() const {
  if (empty()) return {};
  const auto bytes = detail::Bytes::of(*this);
  std::uint64_t hash = 0xcbf29ce484222325;
  bytes->pass_to([&](std::string_view block) {
    for (const unsigned char c : block) hash = (hash ^ c) * 0x100000001b3;
  });
  return fmt::format("{}:{:016x}", bytes->size(), hash);
}

}  // namespace sojourn
