#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <iostream>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/match.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

constexpr std::size_t most_listed = 20;
/// In a game in which haven's side keeps the turn, it stops after this many moves, or visits to one position.
constexpr std::size_t most_moves_in_a_row = 100;
constexpr int most_visits = 3;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::string_view help = "Type a move, or #N for the N-th in the list; or hint, undo or quit.\n";

class Session {
 public:
  Session(Match match, std::optional<int> side)
      : match_(std::move(match)), side_(side.value_or(match_.winner() == 0 ? 1 : 0)) {}

  Exit run() && {
    print(fmt::format("You are player {}. {}\n{}", side_, outlook(), help));
    for (bool has_moved = true; !has_moved || advance();) {
      if (is_interactive_) print("> ");
      std::string line;
      if (!std::getline(std::cin, line)) break;
      if (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
      const std::string command = without_padding(line);
      ++line_number_;
      if (command == "quit") break;
      has_moved = !command.empty() && obey(command);
    }
    return Exit::decided;
  }

 private:
  [[nodiscard]] std::string outlook() const {
    const auto winner = match_.winner();
    if (!winner) return "It is not known who wins from here.";
    return winner == side_ ? "You can win from here." : "You cannot win from here.";
  }

  /// Plays haven's side, and shows the position. False if there is nothing left to ask.
  bool advance() {
    std::map<std::string, int> visits;
    for (std::size_t count = 0; match_.ending().empty() && match_.turn() != side_; ++count) {
      if (count == most_moves_in_a_row || ++visits[match_.position()] == most_visits) {
        print(fmt::format("Player {} keeps the turn, so haven stops here. {}\n", 1 - side_, outlook()));
        return false;
      }
      print(fmt::format("Player {} plays {}\n", 1 - side_, match_.play(match_.pick())));
      if (!turns_.empty()) ++turns_.back();
    }
    print(fmt::format("\nPosition: {}\n", match_.position()));
    if (const std::string ending = match_.ending(); !ending.empty()) {
      print(fmt::format("Player {} has won: {}.\n", match_.winner().value_or(0), ending));
      return !turns_.empty();
    }
    const auto moves = match_.moves();
    for (std::size_t index = 0; index < std::min(moves.size(), most_listed); ++index) {
      print(fmt::format("  #{:<2} {}\n", index + 1, printable(moves[index])));
    }
    if (moves.size() > most_listed) print(fmt::format("  and {} more\n", moves.size() - most_listed));
    for (const std::string& pattern : match_.more_moves()) print(fmt::format("  or {}\n", pattern));
    return true;
  }

  /// Carries out a line that the user typed. True if the position has changed.
  bool obey(std::string_view command) {
    try {
      const auto moves = match_.moves();
      const bool is_move = std::ranges::count(moves, command) > 0;
      if (command == "undo" && !is_move) return undo();
      if (command == "help" && !is_move) {
        print(help);
      } else if (command == "hint" && !is_move) {
        print(fmt::format("{} Try {}\n", outlook(), printable(match_.pick())));
      } else {
        if (!match_.ending().empty()) throw InputError("the game is over; undo or quit");
        std::size_t number = 0;
        const bool is_number =
            !is_move && command[0] == '#' &&
            std::from_chars(command.data() + 1, command.end(), number).ptr == command.end();
        if (is_number && number - 1 >= moves.size()) {
          throw InputError(fmt::format("the list has {} move{}", moves.size(), moves.size() == 1 ? "" : "s"));
        }
        const bool was_winning = match_.winner() == side_;
        print(fmt::format("You play {}\n", match_.play(is_number ? moves[number - 1] : command)));
        if (was_winning && match_.winner() == 1 - side_) print("That was a mistake.\n");
        turns_.push_back(1);
        return true;
      }
    } catch (const InputError& error) {
      if (!is_interactive_) {
        throw InputError(fmt::format("<stdin>:{}:1: {}", line_number_, error.what()), line_number_, 1);
      }
      remark(error.what());
    }
    return false;
  }

  bool undo() {
    if (turns_.empty()) throw InputError("there is no move of yours to undo");
    for (; turns_.back() > 0; --turns_.back()) match_.undo();
    turns_.pop_back();
    return true;
  }

  Match match_;
  int side_;
  bool is_interactive_ = isatty(STDIN_FILENO) != 0;
  std::size_t line_number_ = 0;
  /// For each move of the user, how many moves `undo` takes back: that one and haven's answers to it.
  std::vector<std::size_t> turns_;
};

Match start_match(const PlayArguments& arguments) {
  const Watchdog watchdog(arguments.game.limits, unknown_line);
  const Game game = load_game(arguments.game, watchdog.remaining());
  return Match(game, in_workers(arguments.options, watchdog.remaining()), arguments.start);
}

}  // namespace

Exit play_command(const PlayArguments& arguments) {
  if (arguments.game.path == "-") {
    throw InputError("the moves come from standard input, so the game must be in a file");
  }
  return Session(start_match(arguments), arguments.side).run();
}

}  // namespace haven::cli
