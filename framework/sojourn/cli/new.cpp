// `sojourn new`: writes a project with a model of the user's own, and says how to build it. It overwrites
// nothing.
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <filesystem>

#include "sojourn/cli/commands.hpp"
#include "sojourn/cli/new_files.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/system/paths.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {
namespace {

namespace fs = std::filesystem;

// "call-center" gives CallCenter. The name goes into C++ and CMake as it is, so it may hold nothing that
// either would have to escape.
std::string class_name(const std::string& name) {
  const std::string letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  if (name.find_first_of(letters) != 0 || name.size() > 64 ||
      name.find_first_not_of(letters + "0123456789-_") != name.npos)
    throw InputError(fmt::format(
        "'{}' cannot name a project: use up to 64 letters, digits, - and _, and start with a letter", name));
  std::string type;
  const auto separates = [&](std::size_t i) { return name[i] == '-' || name[i] == '_'; };
  for (std::size_t i = 0; i < name.size(); ++i)
    if (!separates(i))
      type += i == 0 || separates(i - 1) ? static_cast<char>(std::toupper(name[i])) : name[i];
  return type;
}

void write_project(const fs::path& folder, const std::vector<NamedText>& files,
                   const std::vector<NamedText>& blanks) {
  std::error_code error;
  const bool made = fs::create_directory(folder, error);
  if (error && error != std::errc::file_exists)
    throw InputError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  if (error || !fs::is_empty(folder, error))
    throw InputError(fmt::format("{} exists already; name a new or empty folder", folder.string()));
  try {
    for (auto [name, text] : files) {
      for (const NamedText& blank : blanks) boost::replace_all(text, blank.name, blank.text);
      OutputFile file((folder / name).string());
      file.write(text);
      file.commit();
    }
  } catch (...) {
    for (const NamedText& file : files) fs::remove(folder / file.name, error);
    if (made) fs::remove(folder, error);
    throw;
  }
}

// CMake's default generator is make, which scripts/run does not install. It finds the library that this
// program came with in its build folder, or under its install prefix.
std::string cmake_settings() {
  std::error_code error;
  const fs::path folder = fs::path(system::program_path()).parent_path();
  const fs::path prefix = fs::exists(folder / "sojourn-config.cmake", error) ? folder : folder.parent_path();
  std::string generator = system::is_on_path("ninja") ? " -G Ninja" : "";
  if (prefix.empty() || prefix == "/usr" || prefix == "/usr/local") return generator;
  return generator + " " + shell_word("-DCMAKE_PREFIX_PATH=" + prefix.string());
}

}  // namespace

int new_command(const Invocation& call) {
  const std::vector<NamedText> bundled = bundled_models();
  std::string from;
  const Flag flag{"--from MODEL", &from, "start from a copy of this bundled model", names_of(bundled)};
  const Usage usage{"PATH", {flag}, {"sojourn new ward", "sojourn new ~/studies/shop --from sis"}};
  const Words words = read_arguments(call, usage).words;
  if (words.size() != 1) throw InputError("new takes one name, as in `sojourn new ward`");
  fs::path folder = words.front();
  if (!folder.has_filename()) folder = folder.parent_path();
  // The suffix keeps "store" and "model" clear of the library's classes. A copy keeps its class, but takes
  // the project's name, so that its results and journals are told apart.
  const std::string name = folder.filename().string(), type = class_name(name) + "Model";
  const bool copy = !from.empty();
  write_project(
      folder,
      {{"model.hpp", copy ? std::ranges::find(bundled, from, &NamedText::name)->text : starter_model},
       {"main.cpp", project_main},
       {"test.cpp", copy ? copied_model_test : starter_test},
       {"CMakeLists.txt", project_cmake},
       {".gitignore", "/build/\n"}},
      {{" name = \"" + from + "\";", " name = \"" + name + "\";"},
       {"@Type@", copy ? class_name(from) : type},
       {"@header@", copy ? "sojourn/textbook.hpp" : "sojourn/sojourn.hpp"}});
  print(fmt::format(
      "# Wrote {0}. The model is in model.hpp. To build, test and run it:\n"
      "cd {1}\ncmake -B build{2}\ncmake --build build\nctest --test-dir build --output-on-failure\n"
      "build/model\nbuild/model{3} --report {0}.html\n",
      name, shell_word(folder.string()), cmake_settings(), copy ? "" : " --vary servers=1:3"));
  return 0;
}

}  // namespace sojourn::detail
