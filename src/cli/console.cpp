#include "cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <filesystem>
#include <set>
#include <utility>

#include "cli/watchdog.hpp"
#include "haven/files.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

/// Standard error, whose last line may be a progress line that the next output has to erase.
void write_to_error(std::string text, bool is_progress) {
  static bool shows_progress = false;
  if (std::exchange(shows_progress, is_progress)) text.insert(0, "\r\x1b[K");
  std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

Parameters parameters_of(const GameArguments& arguments) {
  Parameters parameters;
  for (const std::string& assignment : arguments.parameters) {
    const auto [name, value] = split_assignment(assignment);
    if (!parameters.emplace(name, value).second)
      throw InputError(fmt::format("-p sets {} twice", quote(name)));
  }
  for (const std::string& name : arguments.free) {
    if (parameters.emplace(name, "free").first->second != "free") {
      throw InputError(fmt::format("{} cannot be free and have a value", quote(name)));
    }
  }
  return parameters;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void remark(std::string_view line) { write_to_error(std::string(line) + "\n", false); }

Log log_to_standard_error(int verbosity) {
  return {verbosity, [stopwatch = Stopwatch()](const std::string& line) {
            remark(fmt::format("[{:7.3f} s] {}", stopwatch.seconds(), printable(line)));
          }};
}

std::string name_in_messages(const std::string& path) { return path == "-" ? "<stdin>" : printable(path); }

std::string without_padding(const std::string& typed) {
  constexpr std::string_view spaces = " \t\n\v\f\r";
  return typed.substr(0, typed.find_last_not_of(spaces) + 1).erase(0, typed.find_first_not_of(spaces));
}

std::pair<std::string, std::string> split_assignment(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  const std::string name = without_padding(assignment.substr(0, equals));
  if (name.empty() || equals == std::string::npos) {
    throw InputError(fmt::format("-p takes NAME=VALUE, not {}", quote(assignment)));
  }
  return {name, without_padding(assignment.substr(equals + 1))};
}

Options in_workers(Options options, const Limits& limits) {
  options.limits = limits;
  options.fork = true;
  options.warn = [](const std::string& warning) { remark("haven: warning: " + warning); };
  return options;
}

Game read_game(const GameArguments& arguments, const Limits& limits) {
  return load(arguments.path, parameters_of(arguments), limits);
}

void show_warnings(const GameArguments& arguments, const Game& game) {
  for (const std::string& warning : game.warnings()) {
    remark(fmt::format("{}: warning: {}", name_in_messages(arguments.path), warning));
  }
}

Game load_game(const GameArguments& arguments, const Limits& limits) {
  Game game = read_game(arguments, limits);
  show_warnings(arguments, game);
  return game;
}

void require_outputs(const std::vector<std::string>& paths, const std::string& game_path) {
  std::set<std::filesystem::path> seen;
  for (const std::string& path : paths) {
    if (path.empty()) continue;
    if (path == "-") throw InputError("this output needs a file, as standard output has the result");
    if (const std::string type = extension_of(path); type == "png" || type == "pdf" || type == "jpg") {
      throw InputError(fmt::format("{}: haven writes no {}; its pictures are SVG", printable(path), type));
    }
    std::error_code no_such_file;
    if (std::filesystem::equivalent(path, game_path, no_such_file)) {
      throw InputError(fmt::format("{}: writing here would overwrite the game", printable(path)));
    }
    require_writable(path);
    const auto resolved = std::filesystem::weakly_canonical(std::filesystem::absolute(path), no_such_file);
    if (!resolved.empty() && !seen.insert(resolved).second) {
      throw InputError(fmt::format("{}: two outputs name the same file", printable(path)));
    }
  }
}

Exit produce(const GameArguments& arguments, const std::string& out_path,
             const std::function<std::string(const Game&, const Limits&)>& make) {
  const bool is_to_file = !out_path.empty() && out_path != "-";
  if (is_to_file) require_outputs({out_path}, arguments.path);
  std::string text;
  {
    const Watchdog watchdog(arguments.limits, unknown_line);
    const Game game = load_game(arguments, watchdog.remaining());
    text = make(game, watchdog.remaining());
  }
  if (was_interrupted()) return Exit::interrupted;
  if (!is_to_file) print(text);
  if (is_to_file && !text.empty()) write_file(out_path, text);
  if (is_to_file && text.empty() && std::filesystem::exists(out_path)) {
    remark(fmt::format("haven: warning: {} is still there from before", printable(out_path)));
  }
  return Exit::decided;
}

std::string extension_of(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension.erase(0, 1);
}

std::string unknown_line(const std::string& reason) { return fmt::format("Unknown: {}.\n", reason); }

ProgressLine::~ProgressLine() { write_to_error("", false); }

void ProgressLine::show(const std::string& text) const {
  constexpr std::size_t default_width = 80;
  const double seconds = stopwatch_.seconds();
  winsize terminal{};
  if (seconds < 1 || ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) != 0) return;
  const std::size_t width = terminal.ws_col > 0 ? terminal.ws_col : default_width;
  write_to_error(fmt::format("{:.0f} s  {}", seconds, text).substr(0, width - 1), true);
}

}  // namespace haven::cli
