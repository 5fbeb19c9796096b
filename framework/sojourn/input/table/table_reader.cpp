// The public face of a table, which remembers how each column is read.
#include "sojourn/input/table_reader.hpp"

#include "sojourn/input/table/table.hpp"

namespace sojourn {

class TableReader::Reader : public detail::Table {
 public:
  enum class Use { unknown, text, number, amount, time };

  Reader(const InputFile& file, const TableFormat& format)
      : Table(file, format), entry([this] { return notes(); }, file) {}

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

  detail::InputNotes notes() const {
    std::string taken;
    for (const auto& [column, how] : uses) {
      const std::string words = how == Use::time && first_time && first_time->is_timed()
                                    ? "times, counted from the first"
                                : how == Use::amount || how == Use::time ? amount_words(column)
                                : how == Use::text                       ? "as text"
                                                                         : "as written";
      taken += fmt::format("; {}{}, {}", column == quantity ? setting + " from " : "", label(column), words);
    }
    detail::InputNotes notes = Table::notes(taken);
    notes.has_trace = quantity.has_value();
    return notes;
  }

  std::map<std::size_t, Use> uses;
  std::optional<std::size_t> quantity;
  std::string setting;  ///< that names the quantity
  std::function<void()> check_series;
  detail::InputLog::Entry entry;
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
  table.check_series = series_check(table, column);
  return table.used_as(Reader::Use::amount, column);
}

bool TableReader::next() {
  const bool more = reader_->next([&] {
    if (reader_->format.skips_bad_rows) reader_->try_row();
  });
  if (more && reader_->check_series) reader_->check_series();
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
