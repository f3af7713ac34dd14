#include "cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>

#include <cstring>
#include <filesystem>
#include <set>

#include "base/bytes.hpp"
#include "base/descriptor.hpp"
#include "base/program.hpp"
#include "base/text.hpp"
#include "cli/watchdog.hpp"
#include "haven/files.hpp"

namespace haven::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

}  // namespace

void print(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) {
    throw InputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void remark(std::string_view line) { write_all(STDERR_FILENO, std::string(line) + "\n"); }

Parameters parse_parameters(const std::vector<std::string>& assignments) {
  Parameters parameters;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == 0 || equals == std::string::npos) {
      throw InputError(fmt::format("-p takes NAME=VALUE, not {}", quote(assignment)));
    }
    if (!parameters.emplace(assignment.substr(0, equals), assignment.substr(equals + 1)).second) {
      throw InputError(fmt::format("-p sets {} twice", quote(assignment.substr(0, equals))));
    }
  }
  return parameters;
}

Options in_workers(Options options, const Limits& limits) {
  options.limits = limits;
  options.fork = true;
  options.warn = [](const std::string& warning) { remark("haven: warning: " + warning); };
  return options;
}

Game load_game(const GameArguments& arguments, const Limits& limits) {
  Parameters parameters = parse_parameters(arguments.parameters);
  for (const std::string& name : arguments.free) {
    if (parameters.emplace(name, "free").first->second != "free") {
      throw InputError(fmt::format("{} cannot be free and have a value", quote(name)));
    }
  }
  Game game = load(arguments.path, parameters, limits);
  for (const std::string& warning : game.warnings()) {
    remark(fmt::format("{}: warning: {}", display_name(arguments.path), warning));
  }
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

std::string draw_plot(std::string_view script) { return run_gnuplot(script); }

std::string unknown_line(const std::string& reason) { return fmt::format("Unknown: {}.\n", reason); }

ProgressLine::~ProgressLine() {
  if (is_shown_) write_all(STDERR_FILENO, erase_line);
}

void ProgressLine::show(const std::string& text) {
  const double seconds = seconds_since(start_);
  winsize terminal{};
  if (seconds < 1 || ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) != 0) return;
  const std::size_t width = terminal.ws_col > 0 ? terminal.ws_col : 80;
  const std::string line = fmt::format("{:.0f} s  {}", seconds, text).substr(0, width - 1);
  write_all(STDERR_FILENO, std::string(erase_line) + line);
  is_shown_ = true;
}

}  // namespace haven::cli
