// What the commands share in talking to the user.
#pragma once

#include <string>
#include <string_view>

#include "cli/commands.hpp"
#include "cli/stopwatch.hpp"

namespace haven::cli {

/// To standard output. Throws InputError if that cannot be written.
void print(std::string_view text);

/// A line on standard error. It takes the place of a progress line.
void remark(std::string_view line);

/// The log of -v and -vv: lines on standard error, each with the seconds since this call.
Log log_to_standard_error(int verbosity);

/// A path, or `<stdin>` for "-".
std::string name_in_messages(const std::string& path);

/// What the user typed, without the spaces around it.
std::string without_padding(const std::string& typed);

/// The two sides of NAME=VALUE. Throws InputError.
std::pair<std::string, std::string> split_assignment(const std::string& assignment);

/// The options with which commands solve: within `limits`, and in worker processes, which make those hard.
Options in_workers(Options options, const Limits& limits);

Game read_game(const GameArguments& arguments, const Limits& limits);
void show_warnings(const GameArguments& arguments, const Game& game);

/// Reads the game and shows its warnings.
Game load_game(const GameArguments& arguments, const Limits& limits);

/// Throws InputError unless the paths that are not empty can be written, and differ from each other and from
/// the game's.
void require_outputs(const std::vector<std::string>& paths, const std::string& game_path);

/// The frame of the commands that turn a game into a text. It loads the game and calls `make`, both within
/// the limits. The text goes to `out_path`, or without one to standard output. An empty text is not written.
Exit produce(const GameArguments& arguments, const std::string& out_path,
             const std::function<std::string(const Game&, const Limits&)>& make);

/// A path's extension in small letters, without its dot.
std::string extension_of(const std::string& path);

/// "Unknown: REASON."
std::string unknown_line(const std::string& reason);

/// One line on standard error that is redrawn in place, if that is a terminal and a second has passed.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const std::string& text) const;

 private:
  Stopwatch stopwatch_;
};

}  // namespace haven::cli
