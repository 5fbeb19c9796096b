// Reads a config file.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/cli/run.hpp"
#include "sojourn/input/sources/line_reader.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_config_lines = 2000;

// A # starts a comment at the start of a line, or between spaces in a line that does not end in a quote.
std::string_view without_comment(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with('#')) return {};
  if (line.ends_with('"') || line.ends_with('\'')) return line;
  return trimmed(line.substr(0, std::min(line.find(" # "), line.find("\t# "))));
}

// No quotes are needed, but an argument that was copied from a shell may have them.
std::string unquoted(std::string_view text) {
  const bool quoted = text.size() > 1 && (text[0] == '\'' || text[0] == '"') && text.back() == text[0];
  return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

// What an argument sets, which is the same for two arguments of which one overrides the other. The flag of a
// parameter is empty. In a search, a parameter that is varied may be set too, and the search then starts
// there.
std::string subject_of(const std::string& flag, const std::string& value, bool searches) {
  const std::string name(name_in(value));
  if (flag == "--vary" && !searches) return " " + name;
  if (flag.empty() || flag == "--vary" || flag == "--precision") return flag + " " + name;
  if (flag.starts_with("--stream")) return "--stream " + name;
  return flag == "--antithetic-pairs" ? "--antithetic" : flag == "--maximize" ? "--minimize" : flag;
}

// A flag and any value, or no flag and a parameter. The flag of the model's name is "model".
std::pair<std::string, std::string> read_setting(std::string_view line) {
  const std::string flag(line.substr(0, line.find_first_of(" \t=")));
  const std::string_view rest = trimmed(line.substr(flag.size()));
  const std::string value = unquoted(trimmed(rest.substr(rest.starts_with('='))));
  if (flag == "model" && line.find('=') == line.npos) return {flag, value};
  if (!flag.starts_with('-')) {
    const auto [name, text] = split_assignment(unquoted(line), "", "name=value, or a flag such as --reps 20");
    return {"", name + "=" + unquoted(text)};
  }
  if (flag == "--config") throw InputError("one config file cannot name another");
  if (flag == "--" || flag == "--help" || flag == "-h") throw InputError(flag + " is not a flag of a study");
  // A bad value is refused here, where its line is known.
  if (!RunOptions::read(value.empty() ? Words{flag} : Words{flag, value}).study.params.empty())
    throw InputError(flag + " takes no value; put each argument on its own line");
  return {flag, value};
}

// Release 1 took UTF-16 with no mark, and Windows-1252, so stored files may be in those.
LineReader config_lines(const std::string& path) {
  const auto bytes = Bytes::of(InputFile(path));
  const std::string text = bytes->read(0, max_line_bytes);
  const std::size_t zero = text.find('\0');
  const char* unmarked = zero == 0 ? "utf-16be" : zero == 1 ? "utf-16le" : "windows-1252";
  return LineReader(in_utf8(bytes, zero > 1 && is_well_formed(text) ? "" : unmarked));
}

}  // namespace

Config read_config(const std::string& path, const Arguments& overrides) {
  const std::string unversioned = "a config file starts with the line 'version 2'";
  std::string version;
  std::vector<std::pair<std::string, std::string>> settings;
  bool searches = overrides.has("--minimize") || overrides.has("--maximize");
  for (LineReader lines = config_lines(path); lines.next();) {
    const std::string_view line = without_comment(lines.text());
    try {
      if (lines.number() > most_config_lines)
        throw InputError(fmt::format("a config file may have at most {} lines", most_config_lines));
      if (line.empty()) continue;
      if (!version.empty())
        searches |= subject_of(settings.emplace_back(read_setting(line)).first, "", false) == "--minimize";
      else if (line.starts_with("version"))
        version = trimmed(line.substr(7));
      if (version != "1" && version != "2") throw InputError(unversioned);
    } catch (const InputError& error) {
      lines.refuse(lines.number(), error.what());
    }
  }
  if (version.empty()) throw InputError(path + ": " + unversioned);

  Words overridden;
  for (const std::string& word : overrides.words) overridden.push_back(subject_of("", word, searches));
  for (const auto& [flag, values] : overrides.uses)
    for (const std::string& value : values) overridden.push_back(subject_of(flag, value, searches));
  Config config{.version_1 = version == "1"};
  for (const auto& [flag, value] : settings)
    if (flag == "model")
      config.model = value;
    else if (std::ranges::count(overridden, subject_of(flag, value, searches)) == 0)
      config.arguments.insert(config.arguments.end(), {flag, value});
  std::erase(config.arguments, "");
  return config;
}

void migrate_version_1(std::string_view bundled_model, Study& study) {
  const std::map<std::string_view, const char*> lengths{
      {"ssq", "jobs=10000"},          {"msq", "jobs=10000"},     {"ssq-types", "jobs=10000"},
      {"ssq-feedback", "jobs=10000"}, {"jackson", "jobs=10000"}, {"priority", "jobs=10000"},
      {"job-shop", "jobs=10000"},     {"ssms", "jobs=100000"},   {"sis", "periods=100"},
      {"sis-events", "periods=100"},  {"fan-in", "until=40000"}, {"call-center", "until=10080"}};
  for (const char* end : {"jobs", "close", "periods", "until"})
    if (std::ranges::count(study.params, end, name_in) + std::ranges::count(study.vary, end, name_in) > 0)
      return;
  if (lengths.contains(bundled_model)) study.params.emplace_back(lengths.at(bundled_model));
}

}  // namespace sojourn::detail
