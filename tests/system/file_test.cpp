// Files, locks, names, drafts and quotas, each in a folder of its own.
#include "sojourn/system/file.hpp"

#include <doctest/doctest.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "sojourn/system/cores.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/system/paths.hpp"

namespace fs = std::filesystem;
using namespace sojourn::detail::system;
using sojourn::detail::OutputFile, sojourn::detail::WriteError;

#ifndef _WIN32
#include <dlfcn.h>

// This takes the place of the C library's flock, so that a test can play a file system without locks.
static bool locks_work = true;
extern "C" int flock(int descriptor, int operation) noexcept {
  if (locks_work)
    return reinterpret_cast<int (*)(int, int)>(dlsym(RTLD_NEXT, "flock"))(descriptor, operation);
  errno = ENOSYS;
  return -1;
}
#endif

namespace {

struct Folder {
  const fs::path root = draft_name(fs::temp_directory_path().string());

  Folder() { fs::create_directory(root); }
  ~Folder() { fs::remove_all(root); }

  std::string at(const std::string& name) const { return (root / name).string(); }

  std::string put(const std::string& name, const std::string& text) const {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << text;
    return at(name);
  }

  std::string text(const std::string& name) const {
    return (std::ostringstream() << std::ifstream(root / name, std::ios::binary).rdbuf()).str();
  }

  std::set<std::string> names() const {
    std::set<std::string> names;
    for (const auto& entry : fs::directory_iterator(root)) names.insert(entry.path().filename().string());
    return names;
  }

  void publish(const std::string& name, const std::string& text) const {
    OutputFile file(at(name));
    file.write(text);
    file.commit();
  }
};

template <class Action>
bool fails_with(std::errc cause, Action action) {
  try {
    action();
  } catch (const Failure& failure) {
    return failure.is(cause);
  }
  return false;
}

}  // namespace

TEST_CASE_FIXTURE(Folder, "a file is appended to, patched, cut and read, byte for byte") {
  const File file(put("größe.bin", "one\n"), File::Mode::update);
  file.write_at(file.size(), "two\r\n\x1a");
  file.write_at(1, "NE");
  file.sync();
  CHECK(text("größe.bin") == "oNE\ntwo\r\n\x1a");
  file.truncate(6);
  file.write_at(file.size(), "!");
  std::string read(10, '\0');
  read.resize(file.read_at(2, read.data(), read.size()));
  CHECK(read == "E\ntw!");
  CHECK(file.read_at(100, read.data(), 1) == 0);
  CHECK(file.size() == 7);
}

TEST_CASE_FIXTURE(Folder, "a file that cannot be opened gives its cause") {
  CHECK(fails_with(std::errc::no_such_file_or_directory, [&] { return File(at("a"), File::Mode::read); }));
  CHECK(fails_with(std::errc::file_exists, [&] { return File(put("a", ""), File::Mode::create); }));
  CHECK(fails_with(std::errc::is_a_directory, [&] { return File(root.string(), File::Mode::update); }));
}

TEST_CASE_FIXTURE(Folder, "a lock has one holder, lets others read, and ends with its file") {
  File second(put("journal", "text"), File::Mode::update);
  {
    File opened(at("journal"), File::Mode::update);
    REQUIRE(opened.try_lock());
    const File first = std::move(opened);
    CHECK_FALSE(second.try_lock());
    CHECK(text("journal") == "text");
  }
  CHECK(second.try_lock());
  CHECK(second.lock_file().empty());
}

TEST_CASE_FIXTURE(Folder, "two names of one file have one identity, whether or not it exists yet") {
  const std::string there = put("sub/there", "");
  fs::create_hard_link(there, at("hard"));
  CHECK(file_identity(there) == file_identity(at("hard")));
  CHECK(file_identity(there) != file_identity(put("other", "")));
  CHECK(file_identity(at("new")) == file_identity(at("sub/../new")));
  CHECK(file_identity(at("new")) != file_identity(at("sub/new")));
  CHECK_FALSE(file_identity(at("new")).empty());
  CHECK(file_identity(at("no/folder")).empty());
  CHECK(file_identity("").empty());
}

TEST_CASE_FIXTURE(Folder, "a draft replaces its target whole, or leaves no trace") {
  put("out", "old");
  OutputFile(at("out")).write(std::string(1 << 17, 'x'));
  CHECK(text("out") == "old");
  publish("out", "new");
  CHECK(text("out") == "new");
  CHECK(names() == std::set<std::string>{"out"});
  CHECK_THROWS_WITH_AS(publish("no/folder", ""), doctest::Contains("No such file"), WriteError);
}

TEST_CASE_FIXTURE(Folder, "a draft that an earlier process left is passed over and kept") {
  const std::string stale = fs::path(draft_name(root.string())).filename().string();
  put(stale, "stale");
  publish("out", "new");
  CHECK(text("out") == "new");
  CHECK(text(stale) == "stale");
  CHECK(names().size() == 2);
}

TEST_CASE("a scratch file vanishes, and its offsets have more than 32 bits") {
  std::string path;
  {
    const File file = File::scratch();
    path = file.path();
    file.write_at(2, "ab");
    char letter = 0;
    CHECK((file.read_at(3, &letter, 1) == 1 && letter == 'b'));
    CHECK(file.read_at((std::uint64_t{1} << 32) + 3, &letter, 1) == 0);
  }
  CHECK_FALSE(fs::exists(path));
}

TEST_CASE("the program finds its own file") {
  CHECK(fs::path(program_path()).stem() == "test_system");
  CHECK(File(program_image(), File::Mode::read).size() == fs::file_size(program_path()));
  CHECK_FALSE(is_on_path("no-such-program"));
}

TEST_CASE_FIXTURE(Folder, "the least quota of the control groups counts") {
  CHECK_FALSE(cpu_quota(root.string()));
  SUBCASE("version 2") {
    put("proc/self/cgroup", "0::/jobs/ours\n");
    put("sys/fs/cgroup/jobs/ours/cpu.max", "max 100000\n");
    CHECK_FALSE(cpu_quota(root.string()));
    put("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    put("sys/fs/cgroup/cpu.max", "400000 100000\n");
    CHECK(cpu_quota(root.string()) == 2.5);
  }
  SUBCASE("version 1, in a container that sees only its own group") {
    put("proc/self/cgroup", "5:cpuset:/x\n4:cpu,cpuacct:/docker/1f\n0::/\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK_FALSE(cpu_quota(root.string()));
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    CHECK(cpu_quota(root.string()) == 0.5);
    CHECK(available_cores(root.string()) == 1);
  }
}

#ifndef _WIN32

TEST_CASE_FIXTURE(Folder, "without flock, a second file serves as the lock") {
  locks_work = false;
  File second(put("journal", ""), File::Mode::update);
  fs::create_symlink("journal", at("link"));
  {
    File first(at("link"), File::Mode::update);
    CHECK(first.try_lock());
    CHECK_FALSE(File(at("journal"), File::Mode::update).try_lock());
    CHECK_FALSE(second.try_lock());
    CHECK(second.lock_file() == at("journal.lock"));
  }
  CHECK(names() == std::set<std::string>{"journal", "link"});
  CHECK(second.try_lock());
  locks_work = true;
}

TEST_CASE_FIXTURE(Folder, "symbolic links are followed, even to a file that is not there yet") {
  fs::create_directory(at("sub"));
  fs::create_symlink("sub/second", at("first"));
  fs::create_symlink("target", at("sub/second"));
  CHECK(file_identity(at("first")) == file_identity(at("sub/target")));
  publish("first", "text");
  CHECK(fs::is_symlink(at("first")));
  CHECK(text("sub/target") == "text");

  fs::create_symlink("loop", at("loop"));
  CHECK_THROWS_WITH_AS(publish("loop", ""), doctest::Contains("symbolic links"), WriteError);
  CHECK(file_identity("/dev/null").empty());
}

TEST_CASE_FIXTURE(Folder, "a draft keeps its target's permissions, and may have the longest name") {
  const std::string name(255, 'n');
  fs::permissions(put(name, "old"), fs::perms::owner_read | fs::perms::owner_write);
  publish(name, "new");
  CHECK(text(name) == "new");
  CHECK(fs::status(at(name)).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
}

#endif
