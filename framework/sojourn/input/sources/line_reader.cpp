// Decodes with ICU, whose detector of encodings is for prose, and misreads a third of the tables in
// Windows-1252.
#include "sojourn/input/sources/line_reader.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>

#include <algorithm>
#include <utility>

namespace sojourn::detail {
namespace {

const char* binary_format(std::string_view start) {
  constexpr std::pair<std::string_view, const char*> signatures[] = {
      {"PK\x03\x04", "a workbook or a zip archive; unpack it"},
      {"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password; save it as .xlsx or CSV"},
      {"\x1F\x8B", "compressed with gzip; unpack it"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"},
      {"\xFD\x37zXZ", "compressed with xz; unpack it"},
      {"7z\xBC\xAF", "a 7-Zip archive; unpack it"},
      {"PAR1\x15", "a Parquet file; export it as CSV"},
      {"SQLite format 3", "a database; export the table as CSV"},
      {"%PDF-", "a PDF document; export the table as CSV"}};
  for (const auto& [signature, what] : signatures)
    if (start.starts_with(signature)) return what;
  const bool tar = start.size() > 262 && start.substr(256, 6) == std::string_view("\0ustar", 6);
  return tar ? "a tar archive; unpack it" : nullptr;
}

std::shared_ptr<UConverter> converter_for(const char* encoding) {
  UErrorCode status = U_ZERO_ERROR;
  std::shared_ptr<UConverter> converter(ucnv_open(encoding, &status), ucnv_close);
  if (!converter) throw Error(std::string("ICU cannot decode ") + encoding);
  return converter;
}

void as_windows_1252(const void* /*context*/, UConverterToUnicodeArgs* out, const char* bytes, int32_t count,
                     UConverterCallbackReason reason, UErrorCode* status) {
  if (reason > UCNV_IRREGULAR) return;  // The converter is being reset or closed.
  *status = U_ZERO_ERROR;
  UChar letters[8];
  UConverter* const western = ucnv_open("windows-1252", status);
  count = ucnv_toUChars(western, letters, std::size(letters), bytes, count, status);
  ucnv_close(western);
  ucnv_cbToUWriteUChars(out, letters, count, 0, status);
}

}  // namespace

LineReader::LineReader(std::shared_ptr<Bytes> bytes, std::uint64_t last)
    : bytes_(std::move(bytes)), to_(converter_for("UTF-8")), last_(last) {
  const std::string start = bytes_->read(0, 512);
  if (const char* what = binary_format(start))
    refuse_input("{} is not a text table: it is {}", bytes_->name, what);
  UErrorCode status = U_ZERO_ERROR;
  const char* marked = ucnv_detectUnicodeSignature(start.data(), start.size(), nullptr, &status);
  // With no mark, UTF-16 shows in the zero half of its first character.
  const std::size_t zero = start.find('\0');
  from_ = converter_for(marked ? marked : zero == 0 ? "UTF-16BE" : zero == 1 ? "UTF-16LE" : "UTF-8");
  if (ucnv_getType(from_.get()) == UCNV_UTF8)
    ucnv_setToUCallBack(from_.get(), as_windows_1252, nullptr, nullptr, nullptr, &status);
  fill();
  if (buffer_.starts_with("\uFEFF")) start_ = 3;
}

// Blocks start small, since most readers only sample the top of the file.
bool LineReader::fill() {
  const std::string block = bytes_->read(offset_, std::clamp<std::uint64_t>(offset_, 512, 1 << 16));
  offset_ += block.size();
  const std::size_t had = buffer_.erase(0, std::exchange(start_, 0)).size();
  buffer_.resize(had + 3 * block.size() + 16);  // That is room for all, so nothing stays in a pivot.
  const char* in = block.data();
  char* end = &buffer_[had];
  UChar pivot[1024], *taken = pivot, *filled = pivot;
  UErrorCode status = U_ZERO_ERROR;
  ucnv_convertEx(to_.get(), from_.get(), &end, buffer_.data() + buffer_.size(), &in, in + block.size(), pivot,
                 &taken, &filled, std::end(pivot), 0, block.empty(), &status);
  if (status > U_ZERO_ERROR) throw Error(std::string("ICU cannot decode a text: ") + u_errorName(status));
  buffer_.resize(end - buffer_.data());

  bool after_return = after_return_;
  char* kept = &buffer_[after_return ? had : std::min(buffer_.find('\r', had), buffer_.size())];
  for (const char c : std::string_view(kept, end))
    if (!std::exchange(after_return, c == '\r') || c != '\n') *kept++ = c == '\r' ? '\n' : c;
  after_return_ = after_return;
  buffer_.resize(kept - buffer_.data());
  return !block.empty() || buffer_.size() > had;
}

bool LineReader::next() {
  if (last_ > 0 && number_ == last_) return false;
  std::size_t length = 0;
  do {
    const std::string_view rest = std::string_view(buffer_).substr(start_);
    length = std::min(rest.find('\n', length), rest.size());
    if (length > max_line_bytes) refuse(number_ + 1, "the line is longer than the limit of 1 MiB");
    if (length < rest.size()) break;
  } while (fill());
  if (start_ == buffer_.size()) return false;
  line_ = std::string_view(buffer_).substr(start_, length);
  start_ = std::min(start_ + length + 1, buffer_.size());
  ++number_;
  return true;
}

void LineReader::go_back(std::uint64_t number, const std::string& lines) {
  buffer_.insert(start_, lines + '\n');
  number_ = number - 1;
  next();
}

void LineReader::refuse(std::uint64_t line, std::string_view why) const {
  refuse_input("{}, line {}: {}", bytes_->name, line, why);
}

}  // namespace sojourn::detail
