// Turns the XML of one sheet into CSV as it is read.
#include <cmath>
#include <utility>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/sources/line_reader.hpp"
#include "sojourn/input/workbook/workbook.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

class SheetWriter {
 public:
  SheetWriter(const Workbook& book, const ByteSink& sink)
      : book_(book), sink_(with_growth_limit(book.zip.packed, sink)) {}

  void write_sheet(std::size_t part) {
    read_xml(book_.zip, part, std::bind_front(&SheetWriter::start, this),
             std::bind_front(&SheetWriter::end, this));
    sink_(csv_);
  }

 private:
  void start(std::string_view name, XmlAttributes attributes) {
    if (name == "c" && in_row_) {
      start_cell(attributes);
    } else if (name == "row") {
      const std::uint64_t row = read_unsigned(attributes["r"]).value_or(row_ + 1);
      if (row <= row_ || in_row_) refuse_workbook(book_.zip, "its rows are out of order");
      if (row > 1 << 20) refuse_workbook(book_.zip, "it has more than the limit of 1048576 rows");
      write(row - row_ - 1, '\n');
      row_ = row;
      column_ = commas_ = 0;
      in_row_ = true;
    } else if (name == "is") {
      value_.clear();  // Some programs write an inline text as a value too.
    }
  }

  void start_cell(XmlAttributes attributes) {
    std::size_t column = 0;  // A is 1, Z is 26 and AA is 27.
    for (const char c : attributes["r"].substr(0, 4))
      if (is_ascii_letter(c)) column = 26 * column + (c & 0x1F);
    if (column == 0) column = column_ + 1;
    if (column <= column_ || column > max_columns) refuse_workbook(book_.zip, "its cells are out of order");
    column_ = column;
    type_ = attributes["t"];
    style_ = read_unsigned(attributes["s"]).value_or(0);
    value_.clear();
    has_formula_ = false;
  }

  void end(std::string_view name, std::string_view text) {
    if (!in_row_) return;
    if (name == "v") {
      if (value_.empty()) value_ = text;
    } else if (name == "t") {
      value_ += text;
      if (value_.size() > max_line_bytes)
        refuse_workbook(book_.zip, "a cell is longer than the limit of 1 MiB");
    } else if (name == "c" && column_ > commas_) {
      write_cell(unescaped(cell_text()));
    } else if (name == "row") {
      write(1, '\n');
      in_row_ = false;
    }
    has_formula_ |= name == "f";
  }

  std::string cell_text() const {
    if (value_.empty()) return has_formula_ && type_ != "str" ? "#FORMULA WITH NO STORED VALUE" : "";
    if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
    if (type_ == "s") {
      const auto& ends = book_.text_ends;
      const std::uint64_t index = read_unsigned(value_).value_or(ends.size());
      if (index >= ends.size() - 1) refuse_workbook(book_.zip, "a cell names a text that is not there");
      return book_.texts.substr(ends[index], ends[index + 1] - ends[index]);
    }
    const auto number = type_.empty() || type_ == "n" ? read_number(value_) : std::nullopt;
    if (!number || !std::isfinite(*number)) return value_;
    return stored_value_text(*number,
                             style_ < book_.formats.size() ? book_.formats[style_] : CellFormat::number,
                             book_.days_from_1904);
  }

  void write_cell(std::string text) {
    if (text.empty()) return;
    write(column_ - 1 - commas_, ',');
    commas_ = column_ - 1;
    std::replace_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
    // A row is a comment only if its first cell starts with "# ". In the first row that is a heading.
    const bool comment = column_ == 1 && text.starts_with("# ") && row_ > 1;
    const bool quoted = !comment && text.find_first_of(",\"#%;/`") != text.npos;
    write(quoted, '"');
    for (const char c : text) csv_.append(quoted && c == '"' ? 2 : 1, c);
    write(quoted, '"');
  }

  void write(std::size_t count, char c) {
    if (csv_.append(count, c).size() >= 1 << 16) sink_(std::exchange(csv_, ""));
  }

  const Workbook& book_;
  ByteSink sink_;
  std::string csv_, type_, value_;
  std::uint64_t row_ = 0, style_ = 0;
  std::size_t column_ = 0, commas_ = 0;
  bool in_row_ = false, has_formula_ = false;
};

}  // namespace

void Workbook::write_csv(std::size_t sheet, const ByteSink& sink) const {
  SheetWriter(*this, sink).write_sheet(sheets[sheet].part);
}

}  // namespace sojourn::detail
