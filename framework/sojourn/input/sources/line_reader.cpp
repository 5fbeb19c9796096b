// Decodes a text with ICU, and splits it into lines.
#include "sojourn/input/sources/line_reader.hpp"

#include <unicode/ucnv.h>

#include <algorithm>

#include "sojourn/text/quoting.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {

std::shared_ptr<Bytes> in_utf8(const std::shared_ptr<Bytes>& text, const std::string& encoding) {
  const std::string start = text->read(0, 4);
  UErrorCode status = U_ZERO_ERROR;
  const char* marked = ucnv_detectUnicodeSignature(start.data(), start.size(), nullptr, &status);
  const std::string name = marked ? marked : encoding;
  if (name.empty() || name == "UTF-8") return text;
  const std::shared_ptr<UConverter> from(ucnv_open(name.c_str(), &status), ucnv_close),
      to(ucnv_open("UTF-8", &status), ucnv_close);
  auto decoded = std::make_shared<Bytes>(text->name);
  const auto convert = [&](std::string_view block) {
    std::string out(4 * block.size() + 16, '\0');  // That is room for all, so nothing stays in the pivot.
    const char* in = block.data();
    char* end = out.data();
    UChar pivot[1024], *taken = pivot, *filled = pivot;
    ucnv_convertEx(to.get(), from.get(), &end, end + out.size(), &in, in + block.size(), pivot, &taken,
                   &filled, std::end(pivot), 0, block.empty(), &status);
    if (status > U_ZERO_ERROR)
      refuse_input("{} cannot be read in the encoding {}", text->name, excerpt(name));
    decoded->append(std::string_view(out.data(), end));
  };
  text->pass_to(convert);
  convert("");
  return decoded;
}

LineReader::LineReader(std::shared_ptr<Bytes> bytes, std::uint64_t last)
    : bytes_(std::move(bytes)), last_(last) {
  fill();
  if (rest_.starts_with("\uFEFF")) rest_.remove_prefix(3);
  if (std::ranges::any_of(rest_.substr(0, rest_.find_first_of("\r\n")),
                          [](unsigned char c) { return c < '\t'; }))
    refuse_input("{} is no text in UTF-8; unpack it, or save it as .xlsx or as CSV in UTF-8", bytes_->name);
}

// Blocks start small, since most readers only sample the top of the file.
bool LineReader::fill() {
  const std::string more = bytes_->read(offset_, std::clamp<std::uint64_t>(offset_, 512, 1 << 15));
  offset_ += more.size();
  plain_ = plain_ && is_ascii(more);
  block_ = std::make_shared<std::string>(std::string(rest_) + more);
  rest_ = *block_;
  return !more.empty();
}

bool LineReader::next() {
  if (last_ > 0 && number_ == last_) return false;
  std::size_t length = 0;
  do {
    length = std::min(rest_.find('\n', length), rest_.size());
    length = std::min(rest_.substr(0, length).find('\r'), length);
    if (length > max_line_bytes) refuse(number_ + 1, "the line is longer than the limit of 1 MiB");
  } while (length + 1 >= rest_.size() && fill());  // A line end may have two characters.
  if (rest_.empty()) return false;
  line_ = rest_.substr(0, length);
  rest_.remove_prefix(std::min(length + 1 + rest_.substr(length).starts_with("\r\n"), rest_.size()));
  ++number_;
  return true;
}

}  // namespace sojourn::detail
