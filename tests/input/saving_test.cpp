// Saves random jobs in random combinations of the ways that files differ, and reads them back.
#include <random>
#include <vector>

#include "reading.hpp"

namespace {

class SavedFile {
 public:
  explicit SavedFile(unsigned seed) : random_(seed) {
    delimiter_ = pick({",", ";", "\t", " ", ", ", "  "});
    end_ = pick({"\n", "\r\n", "\r"});
    mark_ = pick({".", ","});
    group_ = pick({"", "", mark_ == "." ? "," : ".", "\u00A0"});
    quote_all_ = one_in(5);
    const bool headed = !one_in(3), labelled = one_in(3), durations = one_in(4), quarters = one_in(2);
    const unsigned times = random_() % 5, step = one_in(2) ? 90 : 3000;
    options = {.arrival = labelled ? "2" : "1", .service = labelled ? "3" : "2"};
    if (headed && one_in(2)) options = {.arrival = "IN", .service = "work"};

    text_ = pick({"", "", "\uFEFF"}) + pick({"", "", "# a comment, of 1 line" + end_});
    if (headed) text_ += pick({"", "", "Bank log" + end_ + end_, "Week 12, north branch" + end_ + end_});
    if (headed) text_ += line(labelled ? "Who" : "", {"In", "Work"});
    unsigned arrival = 0, first = 0;
    for (unsigned i = 0, count = 1 + random_() % 6; i < count; ++i) {
      arrival += random_() % step;
      if (i == 0 && times > 1) first = arrival;
      const unsigned whole = random_() % step, hundredths = quarters ? random_() % 4 * 25 : 0;
      const std::string fraction = hundredths ? mark_ + std::to_string(hundredths) : "";
      rows_.push_back({labelled ? pick({"Al", "Zo\xEB", "Smith, J", "Room 12", "a;b"}) : "",
                       time(times, arrival), (durations ? clock(whole) : number(whole)) + fraction});
      // Between anything but semicolons, a lone 1.234 has a decimal point unless the user says otherwise.
      const bool grouped = (times < 2 && arrival >= 1000) || (!durations && whole >= 1000);
      if (grouped && group_ == "." && delimiter_ != ";") options.format.decimal = "comma";
      jobs += fmt::format("{}{}/{}", i ? " " : "", arrival - first, whole + hundredths / 100.0);
    }
  }

  /// Spoils one cell that is in use.
  void spoil() {
    rows_[random_() % rows_.size()][1 + random_() % 2] = pick({"", "-1", "NaN", "n/a", "#N/A", "late", "7s"});
  }

  std::string text() {
    std::string text = text_;
    for (const auto& row : rows_)
      text += line(row[0], {row[1], row[2]}) + pick({"", "", "", end_, "# note" + end_});
    return text;
  }

  const char* decimal() const { return mark_ == "." ? "point" : "comma"; }

  sojourn::TraceOptions options;
  std::string jobs;

 private:
  bool one_in(unsigned n) { return random_() % n == 0; }
  std::string pick(std::initializer_list<std::string> choices) {
    return choices.begin()[random_() % choices.size()];
  }

  std::string number(unsigned n) const {
    return n < 1000 ? std::to_string(n) : fmt::format("{}{}{:03}", n / 1000, group_, n % 1000);
  }
  static std::string clock(unsigned s) {
    return fmt::format("{}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60);
  }
  std::string time(unsigned form, unsigned s) const {
    return form < 2    ? number(s)
           : form == 2 ? "2024-03-14 " + clock(s + 36000)
           : form == 3 ? "3/14/2024 " + clock(s + 3600) + " PM"
                       : clock(s + 28800);
  }

  std::string line(const std::string& label, std::initializer_list<std::string> cells) const {
    const auto cell = [&](const std::string& text, bool words) {
      const bool needed = text.find(delimiter_[0]) != text.npos && (words || delimiter_[0] != ' ');
      return quote_all_ || needed ? '"' + text + '"' : text;
    };
    std::string line = label.empty() ? "" : cell(label, true) + delimiter_;
    return line + cell(cells.begin()[0], false) + delimiter_ + cell(cells.begin()[1], false) + end_;
  }

  std::mt19937 random_;
  std::string delimiter_, end_, mark_, group_, text_;
  bool quote_all_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace

TEST_CASE("however a file is saved, it gives its jobs, or asks for the decimal mark and then gives them") {
  for (unsigned seed = 0; seed < 3000; ++seed) {
    SavedFile file(seed);
    const std::string text = file.text();
    std::string outcome = jobs(text, file.options);
    if (outcome.find("set decimal") != outcome.npos) {
      file.options.format.decimal = file.decimal();
      outcome = jobs(text, file.options);
    }
    CAPTURE(text);
    CHECK(outcome == file.jobs);
  }
}

TEST_CASE("however a file is saved, one bad cell has it refused") {
  for (unsigned seed = 0; seed < 3000; ++seed) {
    SavedFile file(seed);
    file.spoil();
    const std::string text = file.text(), outcome = jobs(text, file.options);
    CAPTURE(text);
    CAPTURE(outcome);
    CHECK(outcome.starts_with("refused"));
  }
}
