// What the commands share in talking to the user.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "base/pinned.hpp"
#include "cli/commands.hpp"

namespace haven::cli {

/// To standard output. Throws InputError if that cannot be written.
void print(std::string_view text);

/// A line on standard error.
void remark(std::string_view line);

/// From NAME=VALUE. Throws InputError.
Parameters parse_parameters(const std::vector<std::string>& assignments);

/// The options with which commands solve: within `limits`, and in worker processes, which make those hard.
Options in_workers(Options options, const Limits& limits);

/// Loads the game and shows its warnings.
Game load_game(const GameArguments& arguments, const Limits& limits);

/// Throws InputError unless the paths that are not empty can be written, and differ from each other and from
/// the game's.
void require_outputs(const std::vector<std::string>& paths, const std::string& game_path);

/// Loads the game, and within the limits makes a text of it. That goes to the file, or without one to
/// standard output. An empty text is not written.
Exit produce(const GameArguments& arguments, const std::string& out_path,
             const std::function<std::string(const Game&, const Limits&)>& make);

/// In small letters, without its dot.
std::string extension_of(const std::string& path);

/// What gnuplot makes of the script. Throws InputError.
std::string draw_plot(std::string_view script);

/// "Unknown: REASON."
std::string unknown_line(const std::string& reason);

/// One line on standard error that is redrawn in place, if that is a terminal and a second has passed.
class ProgressLine : Pinned {
 public:
  ~ProgressLine();

  void show(const std::string& text);

 private:
  Clock::time_point start_ = Clock::now();
  bool is_shown_ = false;
};

}  // namespace haven::cli
