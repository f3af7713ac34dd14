// The command line's grammar, and the mapping from outcomes to exit statuses.
#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <cmath>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

// CLI11's typed options compile slowly, once for each type. So options with a value all go through
// `add_value`.

/// `read` takes the value. It returns what was expected if the value is wrong, and else nothing.
using ValueReader = std::function<std::string(const std::string&)>;

CLI::Option* add_value(CLI::App& command, const std::string& name, const std::string& placeholder,
                       const ValueReader& read, const std::string& help) {
  const CLI::callback_t take = [name, read](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const std::string expected = read(value);
      if (!expected.empty())
        throw CLI::ValidationError(name, fmt::format("expected {}, found {}", expected, quote(value)));
    }
    return true;
  };
  return command.add_option(name, take, help)->type_name(placeholder);
}

ValueReader as_text(std::string& target) {
  return [&target](const std::string& value) {
    target = value;
    return "";
  };
}

/// For an option whose absence is the empty text.
ValueReader as_filled(std::string& target) {
  return [&target](const std::string& value) {
    target = value;
    return value.empty() ? "a value" : "";
  };
}

ValueReader as_one_of(const std::vector<std::string>& choices, std::string& target) {
  return [choices, &target](const std::string& value) {
    target = value;
    return std::ranges::count(choices, value) > 0 ? "" : fmt::format("one of {}", fmt::join(choices, ", "));
  };
}

ValueReader as_seconds(std::optional<double>& target) {
  return [&target](const std::string& value) {
    char* end = nullptr;
    const double number = std::strtod(value.c_str(), &end);
    target = number;
    return *end == '\0' && std::isfinite(number) && number > 0 ? "" : "a positive number";
  };
}

template <class Target>
ValueReader as_positive_integer(Target& target) {
  return [&target](const std::string& value) {
    constexpr std::size_t most_digits = 9;
    const bool is_valid = !value.empty() && value.size() <= most_digits && value[0] != '0' &&
                          value.find_first_not_of("0123456789") == std::string::npos;
    if (is_valid) target = static_cast<unsigned>(std::stoul(value));
    return is_valid ? "" : "a positive integer";
  };
}

ValueReader as_scale(std::int64_t& target) {
  return [&target](const std::string& value) {
    const char* end = std::to_address(value.end());
    return std::from_chars(value.data(), end, target).ptr == end && target > 0 ? "" : "a positive integer";
  };
}

ValueReader as_player(std::optional<int>& target) {
  return [&target](const std::string& value) {
    if (value == "0" || value == "player0") target = 0;
    if (value == "1" || value == "player1") target = 1;
    return target ? "" : "0 or 1";
  };
}

/// An option that may be given several times.
void add_list(CLI::App& command, const std::string& name, const std::string& placeholder,
              std::vector<std::string>& target, const std::string& help) {
  const auto append = [&target](const std::string& value) {
    target.push_back(value);
    return "";
  };
  add_value(command, name, placeholder, append, help)->take_all();
}

void add_verbose(CLI::App& command, Log& log) {
  command.add_flag_function(
      "-v,--verbose",
      [&log](std::int64_t count) {
        log = log_to_standard_error(static_cast<int>(std::clamp<std::int64_t>(count, 0, 2)));
      },
      "Tell on standard error what runs and for how long; -vv also tells each iteration");
}

void add_game_arguments(CLI::App& command, GameArguments& game) {
  add_value(command, "GAME", "", as_text(game.path), "The game's file, or - for standard input")->required();
  add_list(command, "-p,--param", "NAME=VALUE", game.parameters,
           "Set a parameter of the game; may be repeated");
  add_value(command, "--timeout", "SECONDS", as_seconds(game.limits.seconds),
            "Limit the wall time of the whole command");
  add_value(command, "--memory", "MB", as_positive_integer(game.limits.megabytes),
            "Limit the memory of all workers together");
  add_verbose(command, game.limits.log);
}

void add_free(CLI::App& command, GameArguments& game) {
  add_list(command, "--free", "NAME", game.free,
           "Models: leave a parameter unknown, and ask for which values each player wins");
}

void add_free_size(CLI::App& command, GameArguments& game) {
  add_list(command, "--free", "NAME", game.free,
           "Models: do it for every value of the parameter that sizes the arrays");
}

void add_engine_options(
    CLI::App& command, Options& options,
    const std::string& meaning_of_jobs = "Run this many engines at a time (default: all cores)") {
  add_value(command, "--engine", "NAME", as_text(options.engine),
            fmt::format("One of: {}", fmt::join(engines(), ", ")));
  add_value(command, "--jobs", "N", as_positive_integer(options.jobs), meaning_of_jobs);
  command.add_flag_callback("--no-check", [&] { options.check = false; }, "Trust the engine's proof");
}

void add_vertices(CLI::App& command, GameArguments& game, const std::string& meaning) {
  add_value(command, "--vertices", "N", as_positive_integer(game.limits.vertices), meaning);
}

void add_out(CLI::App& command, std::string& path) {
  add_value(command, "-o,--out", "FILE", as_text(path), "Write to this file (default: standard output)");
}

CLI::App* add_solve(CLI::App& app, SolveArguments& arguments) {
  CLI::App* command = app.add_subcommand("solve", "Decide who wins a game, and prove it");
  add_game_arguments(*command, arguments.game);
  add_free(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  command->add_flag("--json", arguments.json, "Print the result as one JSON object");
  add_value(*command, "--certificate", "FILE", as_text(arguments.certificate_path),
            "Write the proof, for 'haven check'");
  command->add_flag("--validate", arguments.options.validate,
                    "Compare the answer with the explicit solution of a finite part");
  add_vertices(*command, arguments.game, "How large --validate and --engine explicit may make that part");
  command->add_flag("--strategy", arguments.options.strategy, "Graphs: print both players' strategies");
  command->add_flag("--layers", arguments.options.layers, "Graphs: print the layers of the attractor");
  add_value(*command, "--solution", "FILE", as_text(arguments.solution_path),
            "Graphs: write the solution in PGSolver's format");
  add_value(*command, "--controller", "FILE", as_text(arguments.controller_path),
            "Circuits: write a controller in ASCII AIGER; - for standard output");
  command
      ->add_flag("--syntcomp", arguments.syntcomp,
                 "Circuits: print REALIZABLE or UNREALIZABLE, and exit with 10 or 20")
      ->excludes("--json")
      ->excludes("--free");
  command->footer("Example: haven solve encodings/scale.hv -p N=1000 --certificate proof.json");
  return command;
}

CLI::App* add_check(CLI::App& app, CheckArguments& arguments) {
  CLI::App* command = app.add_subcommand("check", "Check a certificate against its game");
  add_game_arguments(*command, arguments.game);
  add_free(*command, arguments.game);
  add_value(*command, "CERTIFICATE", "", as_text(arguments.certificate_path),
            "A file from 'haven solve --certificate', or a PGSolver solution")
      ->required();
  add_value(*command, "--obligations", "DIR", as_filled(arguments.obligations_directory),
            "Models and circuits: also write the proof's conditions, for other solvers to decide");
  command->footer("Example: haven check encodings/scale.hv proof.json -p N=1000");
  return command;
}

CLI::App* add_eval(CLI::App& app, EvalArguments& arguments) {
  CLI::App* command = app.add_subcommand("eval", "List the vertices of a graph at which a formula holds");
  add_game_arguments(*command, arguments.game);
  add_value(*command, "FORMULA", "", as_text(arguments.formula), "In the modal mu-calculus or CTL")
      ->required();
  command->footer("Example: haven eval encodings/vending.hv 'AG EF idle and [coin] <coffee> true'");
  return command;
}

CLI::App* add_sweep(CLI::App& app, SweepArguments& arguments) {
  CLI::App* command = app.add_subcommand("sweep", "Solve a game for ranges and lists of parameter values");
  add_game_arguments(*command, arguments.game);
  command->get_option("-p")
      ->description("Values of a parameter: FROM..TO, FROM..TO:STEP or A,B,C")
      ->type_name("NAME=VALUES");
  command->get_option("--timeout")->description("Limit the wall time of each point");
  command->get_option("--memory")
      ->description("Limit the memory of all points together; on Slurm, of each task");
  add_engine_options(*command, arguments.options,
                     "Solve this many points at a time (default: all cores; on Slurm, 100)");
  add_value(*command, "-o,--out", "FILE", as_text(arguments.out_path),
            "Save a row of CSV for each point, and resume from those");
  add_value(*command, "--plot", "FILE", as_text(arguments.plot_path), "Draw the winners as SVG");
  add_value(*command, "--shard", "I/N", as_text(arguments.shard),
            "Solve only the I-th of N shares; they may all have one --out")
      ->excludes("--plot");
  command->add_flag("--slurm", arguments.slurm, "Run as a Slurm job array, and collect its rows")
      ->needs("--out")
      ->excludes("--shard");
  command->footer("Example: haven sweep encodings/arbiter.hv -p N=2..4 -p DEADLINE=1..5 --out arbiter.csv");
  return command;
}

CLI::App* add_play(CLI::App& app, PlayArguments& arguments) {
  CLI::App* command = app.add_subcommand("play", "Play against the winning strategy");
  add_game_arguments(*command, arguments.game);
  command->get_option("--timeout")->description("Limit the wall time for solving the game");
  command->get_option("GAME")->description("The game's file");
  add_engine_options(*command, arguments.options);
  add_value(*command, "--as", "0|1", as_player(arguments.side),
            "The player whom you play (default: the one who loses)");
  add_value(*command, "--from", "POSITION", as_text(arguments.start),
            "Start here, and not at an initial position");
  command->footer("Example: haven play encodings/nim.hv");
  return command;
}

CLI::App* add_export(CLI::App& app, ExportArguments& arguments) {
  CLI::App* command = app.add_subcommand("export", "Write player 0's strategy, and a shield, as a C header");
  add_game_arguments(*command, arguments.game);
  add_free_size(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  add_out(*command, arguments.out_path);
  add_value(*command, "--prefix", "NAME", as_text(arguments.prefix),
            "Start all names in the header with this (default: haven)");
  add_value(*command, "--certificate", "FILE", as_filled(arguments.certificate_path),
            "Check this proof and use it, instead of solving");
  add_value(*command, "--margin", "E", as_filled(arguments.shield.margin),
            "Prove the strategy against real readings and outputs that are off by up to E");
  add_value(*command, "--scale", "N", as_scale(arguments.shield.scale), "Give reals as multiples of 1/N");
  command->add_flag("--progress", arguments.shield.progress,
                    "Beyond safety, count a move as safe only if it also makes progress");
  command->footer("Example: haven export encodings/water-tank.hv --prefix tank -o tank.h");
  return command;
}

CLI::App* add_convert(CLI::App& app, ConvertArguments& arguments) {
  CLI::App* command = app.add_subcommand("convert", "Write a game in another format");
  add_game_arguments(*command, arguments.game);
  add_out(*command, arguments.out_path);
  add_value(*command, "--to", "FORMAT", as_text(arguments.format),
            "pg, aag, aig, blocks or hv (default: by the extension of --out)");
  add_vertices(*command, arguments.game, "How many vertices pg may get (default: a million)");
  command->footer("Example: haven convert encodings/arbiter.hv -p N=4 -o arbiter.aag");
  return command;
}

CLI::App* add_draw(CLI::App& app, DrawArguments& arguments) {
  CLI::App* command = app.add_subcommand("draw", "Draw a game or its solution, through Graphviz");
  add_game_arguments(*command, arguments.game);
  add_free_size(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  add_out(*command, arguments.out_path);
  add_value(*command, "--to", "{dot,svg}", as_one_of({"dot", "svg"}, arguments.format),
            "The format (default: svg if --out ends so, else dot)");
  add_value(*command, "--show", "{arena,automaton,region,bdd}",
            as_one_of({"arena", "automaton", "region", "bdd"}, arguments.show),
            "What to draw (default: by the kind of game)");
  add_list(*command, "--axis", "NAME[=VALUES]", arguments.axes,
           "For a region: a variable, perhaps with values as in x=0..9; up to two");
  add_vertices(*command, arguments.game, "How much to draw of an arena that is not a graph (default: 40)");
  command->footer("Example: haven draw encodings/grid/follow.hv --axis x --axis y -o follow.svg");
  return command;
}

CLI::App* add_reproduce(CLI::App& app, ReproduceArguments& arguments) {
  CLI::App* command = app.add_subcommand("reproduce", "Run the experiments of Neider and Topcu (TACAS 2016)");
  add_value(*command, "--out", "DIR", as_text(arguments.directory),
            "Where the tables and the plots go (default: reproduction)");
  add_value(*command, "--fixpoint-timeout", "SECONDS", as_seconds(arguments.fixpoint_seconds),
            "The fixpoint's time limit on the scalability game (default: 10)");
  add_verbose(*command, arguments.log);
  command->footer("Example: haven reproduce --out results");
  return command;
}

struct Command {
  const CLI::App* grammar;
  std::function<Exit()> run;
};

template <class Arguments>
Command enter(CLI::App& app, CLI::App* (*add)(CLI::App&, Arguments&), Exit (*run)(const Arguments&)) {
  const auto arguments = std::make_shared<Arguments>();
  return {add(app, *arguments), [arguments, run] { return run(*arguments); }};
}

[[noreturn]] void refuse_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  const std::string hint = did_you_mean(word, names);
  throw InputError(quote(word) + " is not a command; " +
                   (hint.empty() ? fmt::format("choose one of: {}", fmt::join(names, ", ")) : hint));
}

Exit dispatch(int argc, char** argv) {
  CLI::App app("haven solves large and infinite safety games, and proves its answers.", "haven");
  app.set_version_flag("--version", "haven " + std::string(version()));
  app.require_subcommand(0, 1);
  app.footer(
      "Example: haven solve encodings/evasion.hv\n"
      "Exit status: 0 decided or valid, 1 invalid or disagreeing, 2 bad input, 3 unknown, 130 interrupted");
  const std::array commands = {
      enter(app, add_solve, solve_command),        enter(app, add_check, check_command),
      enter(app, add_sweep, sweep_command),        enter(app, add_play, play_command),
      enter(app, add_export, export_command),      enter(app, add_convert, convert_command),
      enter(app, add_draw, draw_command),          enter(app, add_eval, eval_command),
      enter(app, add_reproduce, reproduce_command)};
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::decided;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty() && argc > 1) refuse_command(app, argv[1]);
    throw InputError(printable(error.what()) + "\nRun with --help for the usage.");
  }
  for (const auto& [grammar, run] : commands) {
    if (grammar->parsed()) return run();
  }
  remark(app.help());
  return Exit::bad_input;
}

Exit run(int argc, char** argv) {
  handle_signals();
  try {
    return dispatch(argc, argv);
  } catch (const InputError& error) {
    remark(error.line() > 0 ? error.what() : std::string("haven: ") + error.what());
    return Exit::bad_input;
  } catch (const LimitReached& limit) {
    if (was_interrupted()) return Exit::interrupted;
    remark(std::string("haven: ") + limit.what());
  } catch (const std::exception& error) {
    remark(std::string("haven: internal error: ") + error.what());
  }
  return Exit::unknown;
}

}  // namespace
}  // namespace haven::cli

int main(int argc, char** argv) { return static_cast<int>(haven::cli::run(argc, argv)); }
