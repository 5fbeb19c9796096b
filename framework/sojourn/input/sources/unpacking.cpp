// Unpacks with libarchive, and gzip with zlib, since libarchive does not check a gzip file's checksum.
#include "sojourn/input/sources/unpacking.hpp"

#define ZLIB_CONST
#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <cstdio>
#include <exception>

#include "sojourn/system/process.hpp"

namespace sojourn::detail {
namespace {

void gunzip(Bytes& packed, const ByteSink& sink) {
  constexpr int with_gzip_header = 16;
  z_stream state{};
  if (inflateInit2(&state, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&state, inflateEnd);
  std::string out(1 << 16, '\0');
  int status = Z_OK;
  packed.pass_to([&](std::string_view block) {
    for (; !block.empty(); block.remove_prefix(block.size() - state.avail_in)) {
      // A file may be several gzip files end to end, and tapes and some servers pad it with zeros.
      if (status == Z_STREAM_END) block.remove_prefix(std::min(block.find_first_not_of('\0'), block.size()));
      if (block.empty()) return;
      if (status == Z_STREAM_END) inflateReset(&state);
      state.next_in = reinterpret_cast<const Bytef*>(block.data());
      state.avail_in = block.size();
      state.next_out = reinterpret_cast<Bytef*>(out.data());
      state.avail_out = out.size();
      status = inflate(&state, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END)
        refuse_damaged(packed, "compressed with gzip", state.msg ? state.msg : "it is damaged");
      sink({out.data(), out.size() - state.avail_out});
    }
  });
  if (status != Z_STREAM_END) refuse_damaged(packed, "compressed with gzip", "it is cut short");
}

class Archive {
 public:
  /// A compressed file has one entry. With no `filter`, it is a zip archive.
  explicit Archive(Bytes& packed, const char* what = "a workbook or a zip archive",
                   int (*filter)(archive*) = nullptr)
      : packed_(packed), what_(what) {
    archive* const reader = reader_.get();
    if (!reader) throw std::bad_alloc();
    if (filter) {
      // Anything but ARCHIVE_OK means that libarchive would run another program to do the work.
      if (filter(reader) != ARCHIVE_OK) refuse_damaged(packed, what, "this libarchive was built without it");
      archive_read_support_format_raw(reader);
      archive_read_support_format_empty(reader);
    } else {
      archive_read_support_format_zip_seekable(reader);
      archive_read_set_seek_callback(reader, seek);
    }
    if (archive_read_open(reader, this, nullptr, read, nullptr) != ARCHIVE_OK) fail();
    if (filter && archive_filter_count(reader) < 2) fail();
  }

  /// Moves to the next entry, and gives its path; nothing at the end.
  std::optional<std::string> next() {
    archive_entry* entry = nullptr;
    const char* path = nullptr;
    int status = ARCHIVE_OK;
    system::in_utf8_locale([&] {  // libarchive gives only the names that the locale can write.
      status = archive_read_next_header(reader_.get(), &entry);
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) return;
      path = archive_entry_pathname_utf8(entry);
      if (!path) path = archive_entry_pathname(entry);
    });
    if (status == ARCHIVE_EOF) return std::nullopt;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
    return printable(path ? path : "?");
  }

  void unpack(const ByteSink& sink) {
    std::string out(1 << 14, '\0');
    while (const la_ssize_t got = archive_read_data(reader_.get(), out.data(), out.size())) {
      if (got < 0) fail();
      sink({out.data(), static_cast<std::size_t>(got)});
    }
    if (archive_filter_count(reader_.get()) < 2) return;
    // Of several streams end to end, libarchive stops in silence at one that does not start as it should.
    const auto check = [&](std::string_view rest) {
      if (rest.find_first_not_of('\0') != rest.npos) fail();
    };
    packed_.pass_to(check, archive_filter_bytes(reader_.get(), -1));
  }

 private:
  // An exception must not pass through the C library, so it becomes one of its errors.
  static la_ssize_t read(archive* reader, void* data, const void** bytes) try {
    auto& self = *static_cast<Archive*>(data);
    self.block_ = self.packed_.read(self.offset_, 1 << 15);
    self.offset_ += self.block_.size();
    *bytes = self.block_.data();
    return std::ssize(self.block_);
  } catch (const std::exception& fault) {
    archive_set_error(reader, -1, "%s", fault.what());
    return ARCHIVE_FATAL;
  }

  static la_int64_t seek(archive* /*reader*/, void* data, la_int64_t offset, int from) {
    auto& self = *static_cast<Archive*>(data);
    const std::uint64_t base = from == SEEK_SET ? 0 : from == SEEK_CUR ? self.offset_ : self.size_;
    return self.offset_ = std::min(base + offset, self.size_);
  }

  [[noreturn]] void fail() const {
    const char* cause = archive_error_string(reader_.get());
    refuse_damaged(packed_, what_, cause ? cause : "it is damaged or cut short");
  }

  Bytes& packed_;
  const char* what_;
  std::uint64_t size_ = packed_.size(), offset_ = 0;
  std::string block_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
};

}  // namespace

bool decompress(Bytes& packed, const ByteSink& sink) {
  const std::string start = packed.read(0, 10);
  const bool skippable_frame = start.find("*M\x18") == 1 && (start[0] & 0xF0) == 0x50;  // RFC 8878, 3.1.2
  std::optional<Archive> file;
  if (start.starts_with("\x28\xB5\x2F\xFD") || skippable_frame)
    file.emplace(packed, "compressed with zstd", archive_read_support_filter_zstd);
  if (start.starts_with("\xFD\x37zXZ"))
    file.emplace(packed, "compressed with xz", archive_read_support_filter_xz);
  if (start.starts_with("BZh") && start.find("1AY&SY") == 4)
    file.emplace(packed, "compressed with bzip2", archive_read_support_filter_bzip2);
  if (file && file->next()) file->unpack(with_growth_limit(packed, sink));
  const bool gzip = start.starts_with("\x1F\x8B");
  if (gzip) gunzip(packed, with_growth_limit(packed, sink));
  return file || gzip;
}

Zip::Zip(Bytes& packed) : packed(packed) {
  for (Archive files(packed); auto path = files.next();) paths.push_back(std::move(*path));
}

void Zip::unpack(std::size_t index, const ByteSink& sink) const {
  Archive files(packed);
  for (std::size_t i = 0; i <= index; ++i) files.next();
  files.unpack(with_growth_limit(packed, sink));
}

ByteSink with_growth_limit(Bytes& packed, const ByteSink& sink) {
  return [&packed, sink, left = (128 << 20) + 250 * packed.size()](std::string_view bytes) mutable {
    if (bytes.size() > left)
      refuse_input("{} grows past the limit of 128 MiB plus 250 times its size; unpack it first",
                   packed.name);
    left -= bytes.size();
    sink(bytes);
  };
}

void refuse_damaged(const Bytes& packed, std::string_view what, std::string_view cause) {
  refuse_input("{} is {}, but cannot be read ({}); fetch it again, or save the table as CSV", packed.name,
               what, printable(cause.substr(0, 200)));
}

}  // namespace sojourn::detail
