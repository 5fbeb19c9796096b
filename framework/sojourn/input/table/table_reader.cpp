// The public face of a table, which remembers how each column is read.
#include "sojourn/input/table_reader.hpp"

#include <utility>

#include "sojourn/input/table/table.hpp"

namespace sojourn {

class TableReader::Reader : public detail::Table {
 public:
  enum class Use { unknown, text, number, amount, time };

  Reader(const InputFile& file, const TableFormat& format)
      : Table(file, format), entry(detail::InputLog::follow([this] { return notes(); }, file)) {}

  /// A column that is ever read as text may hold anything.
  std::size_t used_as(Use how, std::size_t column) {
    Use& known = uses[column];
    if (known != Use::text && how != Use::unknown) known = how;
    return column;
  }

  // The caller reads a row only after `next`, so it is tried here first.
  void try_row() {
    for (const auto& [column, how] : uses) {
      if (how == Use::number) number(column);
      if (how == Use::amount) amount(column);
      if (how == Use::time) time({column});
      if (how == Use::unknown && !is_value(kind(text(column))) && is_value(sampled(column).kind))
        reject_unreadable(column, "a number or a time");
    }
  }

  std::optional<std::size_t> period_column() const {
    for (std::size_t i = 0; i < layout.columns.size(); ++i)
      if (i != quantity && sampled(i).holds_dates) return i;
    const auto headed = column_headed(layout, "|period|week|day|month|");
    if (headed && headed != quantity && is_value(sampled(*headed).kind)) return headed;
    return quantity > 0U && sampled(0).only_rises(3) ? std::optional<std::size_t>(0) : std::nullopt;
  }

  // Several series show in that a period comes again: in the next row, or as it stood in the first.
  void check_series() {
    for (const auto* earlier : {&previous_row, &first_row})
      if (period && *period < earlier->size() && !text(*period).empty() &&
          text(*period) == (*earlier)[*period])
        refuse_if_series(*std::exchange(period, std::nullopt), *earlier);
    previous_row.assign(cells().begin(), cells().end());
    if (first_row.empty()) first_row = previous_row;
  }

  void refuse_if_series(std::size_t repeated, const std::vector<std::string>& earlier) const {
    std::optional<std::size_t> series;  // A column of words is the likelier to name it.
    for (std::size_t i = 0; i < earlier.size(); ++i) {
      if (i == quantity || earlier[i] == text(i)) continue;
      if (sampled(i).kind == detail::CellKind::time) return;  // The periods are shorter than a day.
      if (!series || (is_value(sampled(*series).kind) && !is_value(sampled(i).kind))) series = i;
    }
    // Numbers of weeks come again each year, with nothing else to tell them apart.
    if (!series && !sampled(repeated).holds_dates) return;
    const std::string where =
        series ? fmt::format("where={}={}", *series + 1, detail::printable(earlier[*series])) : "";
    const std::string cure =
        series ? "set " + detail::shell_word(where) + " for one series" : "add up its rows";
    refuse_value(repeated, "comes again; " + cure + ", or set confirm=periods if each row is a period");
  }

  detail::InputNotes notes() const {
    std::string taken;
    for (const auto& [column, how] : uses) {
      std::string words = how == Use::text ? "as text" : "as written";
      if (how == Use::amount || how == Use::time) words = amount_words(column);
      if (how == Use::time && first_time && first_time->is_timed()) words = "times, counted from the first";
      taken += fmt::format("; {}{}, {}", column == quantity ? setting + " from " : "", label(column), words);
    }
    detail::InputNotes notes = Table::notes(taken);
    notes.has_trace = quantity.has_value();
    return notes;
  }

  std::map<std::size_t, Use> uses;
  std::optional<std::size_t> quantity;
  std::string setting;                ///< that names the quantity
  std::optional<std::size_t> period;  ///< the column that dates or numbers the quantities
  std::vector<std::string> first_row, previous_row;
  std::shared_ptr<void> entry;
};

TableReader::TableReader(const InputFile& file, const TableFormat& format)
    : reader_(std::make_unique<Reader>(file, format)) {}
TableReader::TableReader(TableReader&&) noexcept = default;
TableReader& TableReader::operator=(TableReader&&) noexcept = default;
TableReader::~TableReader() = default;

bool TableReader::has_column(std::string_view name) const { return reader_->has(name); }

std::size_t TableReader::column(std::string_view name) {
  return reader_->used_as(Reader::Use::unknown,
                          name.empty() ? reader_->only("name one") : reader_->find(name));
}

std::size_t TableReader::quantity_column(std::string_view setting, std::string_view name) {
  Reader& table = *reader_;
  if (table.format.first_unit)
    detail::refuse_input("unit is for durations, and {} is not one; leave it out", setting);
  if (name.empty() && table.has(setting)) name = setting;
  const auto headed = detail::column_headed(table.layout, '|' + detail::squeeze_name(setting) + '|');
  const std::size_t column = !name.empty() ? table.find(name)
                             : headed      ? table.use(*headed)
                                           : table.only(fmt::format("set {}=COLUMN", setting));
  if (table.sampled(column).kind == detail::CellKind::time)
    table.refuse("{} holds times, not quantities; set {}=COLUMN", table.label(column), setting);
  table.plain_unit(column) = nullptr;
  table.setting = setting;
  table.quantity = column;
  if (!table.format.confirms("periods")) table.period = table.period_column();
  return table.used_as(Reader::Use::amount, column);
}

bool TableReader::next() {
  const bool more = reader_->next([&] {
    if (reader_->format.skips_bad_rows) reader_->try_row();
  });
  if (more && reader_->period) reader_->check_series();
  return more;
}

std::string_view TableReader::text(std::size_t column) const {
  return reader_->text(reader_->used_as(Reader::Use::text, column));
}

double TableReader::number(std::size_t column) {
  return reader_->number(reader_->used_as(Reader::Use::number, column));
}
double TableReader::amount(std::size_t column) {
  return reader_->amount(reader_->used_as(Reader::Use::amount, column));
}

double TableReader::time(std::size_t column) {
  Reader& table = *reader_;
  const detail::TimeValue time = table.time({table.used_as(Reader::Use::time, column)});
  if (time.is_timed()) return table.converted(time.at - table.first_time->at, &detail::one_second());
  return table.converted(time.at.seconds, table.model_unit ? table.plain_unit(column) : nullptr);
}

void TableReader::refuse(std::size_t column, std::string_view why) const {
  reader_->refuse_row(column, "{}", why);
}
std::string TableReader::summary() const { return reader_->notes().summaries.front(); }
std::vector<std::string> TableReader::warnings() const { return reader_->notes().warnings; }

}  // namespace sojourn
