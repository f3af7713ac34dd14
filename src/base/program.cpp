// A program runs under a small supervisor process, for two reasons. The caller may ignore SIGCHLD, and would
// then never learn a child's exit status; the supervisor can restore that signal without touching the caller.
// And the kernel tells the supervisor when the caller dies, however it dies, so that it can end the program
// together with the program's own children.
#include "base/program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <cstring>

#include "base/descriptor.hpp"
#include "base/log.hpp"
#include "base/signals.hpp"
#include "base/text.hpp"

namespace haven {
namespace {

/// What the supervisor reports.
struct ProgramEnd {
  /// The `errno` if the program did not start.
  int start_error = 0;
  /// From `waitpid`.
  int status = 0;
};

/// Standard input, output and error. Files in memory, unlike pipes, cannot fill up while both sides wait.
using StandardFiles = std::array<Descriptor, 3>;

/// Runs in the forked supervisor, with all signals held back.
[[noreturn]] void supervise(char* const* arguments, const StandardFiles& files, int report, pid_t caller) {
  // The last test covers a caller that died before the kernel was asked to tell.
  if (setpgid(0, 0) != 0 || std::signal(SIGCHLD, SIG_DFL) == SIG_ERR ||
      prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 || getppid() != caller) {
    _exit(1);
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int standard = STDIN_FILENO;
  for (const Descriptor& file : files) posix_spawn_file_actions_adddup2(&actions, file.get(), standard++);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  pid_t program = 0;
  ProgramEnd end = {posix_spawnp(&program, arguments[0], &actions, &attributes, arguments, environ)};
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, SIGTERM);
  while (end.start_error == 0 && waitpid(program, &end.status, WNOHANG) == 0) {
    if (sigwaitinfo(&signals, nullptr) != SIGTERM) continue;
    kill(program, SIGKILL);
    waitpid(program, nullptr, 0);
    kill(-getpid(), SIGKILL);  // The rest of its process group, which includes this process.
  }
  _exit(write(report, &end, sizeof end) == sizeof end ? 0 : 1);
}

/// The caller's side. Its destructor ends a program that still runs.
class Supervisor : Pinned {
 public:
  Supervisor(std::vector<std::string>& command, const StandardFiles& files) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& word : command) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    const pid_t caller = getpid();
    const SignalsHeld held;
    std::array<int, 2> ends = {-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) == 0) process_ = fork();
    if (process_ < 0) end_ = ProgramEnd{errno};
    report_ = Descriptor(ends[0]);
    const Descriptor writing_end(ends[1]);
    if (process_ == 0) supervise(arguments.data(), files, writing_end.get(), caller);
  }

  ~Supervisor() {
    if (process_ < 0) return;
    if (!end_) kill(process_, SIGTERM);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  ProgramEnd wait(Budget& budget) {
    constexpr int look_interval_ms = 10;
    while (!end_) {
      budget.enforce();
      pollfd channel = {report_.get(), POLLIN, 0};
      if (poll(&channel, 1, look_interval_ms) <= 0) continue;
      ProgramEnd end;
      const bool has_reported = read(report_.get(), &end, sizeof end) == sizeof end;
      end_ = has_reported ? end : ProgramEnd{0, W_EXITCODE(0, SIGKILL)};
    }
    return *end_;
  }

 private:
  pid_t process_ = -1;
  Descriptor report_;
  std::optional<ProgramEnd> end_;
};

std::string content_of(const Descriptor& file) {
  std::string content;
  std::array<char, 1U << 16U> buffer{};
  while (true) {
    const ssize_t count = pread(file.get(), buffer.data(), buffer.size(), static_cast<off_t>(content.size()));
    if (count <= 0) return content;
    content.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

/// The start of what a program wrote to standard error, indented, to follow a message.
std::string excerpt_of(std::string_view errors) {
  constexpr std::size_t most_lines = 5;
  constexpr std::size_t longest_line = 200;
  std::string excerpt;
  std::size_t count = 0;
  for (const std::string_view line : split(errors, '\n')) {
    if (trimmed(line).empty() || ++count > most_lines) continue;
    std::size_t cut = std::min(line.size(), longest_line);
    while (cut > 0 && cut < line.size() && is_continuation(line[cut])) --cut;
    excerpt += "\n  " + printable(line.substr(0, cut));
  }
  return excerpt.empty() ? "" : ":" + excerpt;
}

std::string failure_of(const Program& program, const ProgramEnd& end) {
  if (end.start_error == ENOENT) {
    return fmt::format("was not found; on Debian it is in the package {}", program.package);
  }
  if (end.start_error != 0) return fmt::format("could not be started: {}", std::strerror(end.start_error));
  if (WIFSIGNALED(end.status)) return fmt::format("died ({})", strsignal(WTERMSIG(end.status)));
  return fmt::format("failed with status {}", WEXITSTATUS(end.status));
}

}  // namespace

std::string run_program(Program program, std::string_view input, Budget& budget) {
  log_detail(budget, "running {}", join(program.command, " "));
  const auto open = [](const char* name) { return Descriptor(memfd_create(name, MFD_CLOEXEC)); };
  const StandardFiles files = {open("input"), open("output"), open("errors")};
  const auto& [in, out, err] = files;
  const bool is_ready =
      out.is_open() && err.is_open() && write_all(in.get(), input) && lseek(in.get(), 0, SEEK_SET) == 0;
  const ProgramEnd end = is_ready ? Supervisor(program.command, files).wait(budget) : ProgramEnd{errno};
  if (end.start_error != 0 || end.status != 0) {
    throw InputError(fmt::format("{}, as {} {}{}", program.purpose, program.command.at(0),
                                 failure_of(program, end), excerpt_of(content_of(err))));
  }
  write_all(STDERR_FILENO, content_of(err));  // Its warnings.
  return content_of(out);
}

std::string run_gnuplot(std::string_view script, const Limits& limits) {
  Budget budget(limits);
  return run_program(
      {.command = {"gnuplot", "--default-settings"}, .purpose = "no plot", .package = "gnuplot-nox"}, script,
      budget);
}

}  // namespace haven
