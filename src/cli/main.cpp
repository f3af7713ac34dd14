// The command line's grammar, and the mapping from outcomes to exit statuses.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cmath>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

CLI::Validator positive(bool whole) {
  const auto validate = [whole](const std::string& text) -> std::string {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    const bool is_valid = *end == '\0' && std::isfinite(value) && value > 0 &&
                          (!whole || (text.find_first_not_of("0123456789") == std::string::npos &&
                                      text[0] != '0' && value < 1e9));
    return is_valid ? ""
                    : std::string("expected a positive ") + (whole ? "integer" : "number") + ", found " +
                          quote(text);
  };
  return {validate, ""};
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
  command.add_option("GAME", game.path, "The game's file, or - for standard input")
      ->required()
      ->type_name("");
  command.add_option("-p,--param", game.parameters, "Set a parameter of the game; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command.add_option("--timeout", game.limits.seconds, "Limit the wall time of the whole command")
      ->type_name("SECONDS")
      ->check(positive(false));
  command.add_option("--memory", game.limits.megabytes, "Limit the memory of all workers together")
      ->type_name("MB")
      ->check(positive(true));
  add_verbose(command, game.limits.log);
}

void add_free(CLI::App& command, GameArguments& game) {
  command
      .add_option("--free", game.free,
                  "Models: leave a parameter unknown, and ask for which values each player wins")
      ->type_name("NAME")
      ->allow_extra_args(false);
}

void add_engine_options(
    CLI::App& command, Options& options,
    const std::string& meaning_of_jobs = "Run this many engines at a time (default: all cores)") {
  command.add_option("--engine", options.engine, fmt::format("One of: {}", fmt::join(engines(), ", ")))
      ->type_name("NAME");
  command.add_option("--jobs", options.jobs, meaning_of_jobs)->type_name("N")->check(positive(true));
  command.add_flag_callback("--no-check", [&] { options.check = false; }, "Trust the engine's proof");
}

void add_vertices(CLI::App& command, GameArguments& game, const std::string& meaning) {
  command.add_option("--vertices", game.limits.vertices, meaning)->type_name("N")->check(positive(true));
}

void add_out(CLI::App& command, std::string& path) {
  command.add_option("-o,--out", path, "Write to this file (default: standard output)")->type_name("FILE");
}

CLI::App* add_solve(CLI::App& app, SolveArguments& arguments) {
  CLI::App* command = app.add_subcommand("solve", "Decide who wins a game, and prove it");
  add_game_arguments(*command, arguments.game);
  add_free(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  command->add_flag("--json", arguments.json, "Print the result as one JSON object");
  command->add_option("--certificate", arguments.certificate_path, "Write the proof, for 'haven check'")
      ->type_name("FILE");
  command->add_flag("--validate", arguments.options.validate,
                    "Compare the answer with the explicit solution of a finite part");
  add_vertices(*command, arguments.game, "How large --validate and --engine explicit may make that part");
  command->add_flag("--strategy", arguments.options.strategy, "Graphs: print both players' strategies");
  command->add_flag("--layers", arguments.options.layers, "Graphs: print the layers of the attractor");
  command
      ->add_option("--solution", arguments.solution_path, "Graphs: write the solution in PGSolver's format")
      ->type_name("FILE");
  command
      ->add_option("--controller", arguments.controller_path,
                   "Circuits: write a controller in ASCII AIGER; - for standard output")
      ->type_name("FILE");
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
  command
      ->add_option("CERTIFICATE", arguments.certificate_path,
                   "A file from 'haven solve --certificate', or a PGSolver solution")
      ->required()
      ->type_name("");
  command->footer("Example: haven check encodings/scale.hv proof.json -p N=1000");
  return command;
}

CLI::App* add_eval(CLI::App& app, EvalArguments& arguments) {
  CLI::App* command = app.add_subcommand("eval", "List the vertices of a graph at which a formula holds");
  add_game_arguments(*command, arguments.game);
  command->add_option("FORMULA", arguments.formula, "In the modal mu-calculus or CTL")
      ->required()
      ->type_name("");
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
  command
      ->add_option("-o,--out", arguments.out_path, "Save a row of CSV for each point, and resume from those")
      ->type_name("FILE");
  command->add_option("--plot", arguments.plot_path, "Draw the winners as SVG")->type_name("FILE");
  command
      ->add_option("--shard", arguments.shard, "Solve only the I-th of N shares; they may all have one --out")
      ->type_name("I/N")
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
  command->add_option("--as", arguments.side, "The player whom you play (default: the one who loses)")
      ->type_name("")
      ->transform(CLI::CheckedTransformer(std::map<std::string, int>{{"player0", 0}, {"player1", 1}})
                      .description("0|1"));
  command->add_option("--from", arguments.start, "Start here, and not at an initial position")
      ->type_name("POSITION");
  command->footer("Example: haven play encodings/nim.hv");
  return command;
}

CLI::App* add_export(CLI::App& app, ExportArguments& arguments) {
  CLI::App* command = app.add_subcommand("export", "Write player 0's strategy, and a shield, as a C header");
  add_game_arguments(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  add_out(*command, arguments.out_path);
  command
      ->add_option("--prefix", arguments.prefix, "Start all names in the header with this (default: haven)")
      ->type_name("NAME");
  command->footer("Example: haven export encodings/water-tank.hv --prefix tank -o tank.h");
  return command;
}

CLI::App* add_convert(CLI::App& app, ConvertArguments& arguments) {
  CLI::App* command = app.add_subcommand("convert", "Write a game in another format");
  add_game_arguments(*command, arguments.game);
  add_out(*command, arguments.out_path);
  command
      ->add_option("--to", arguments.format,
                   "pg, aag, aig, blocks or hv (default: by the extension of --out)")
      ->type_name("FORMAT");
  add_vertices(*command, arguments.game, "How many vertices pg may get (default: a million)");
  command->footer("Example: haven convert encodings/arbiter.hv -p N=4 -o arbiter.aag");
  return command;
}

CLI::App* add_draw(CLI::App& app, DrawArguments& arguments) {
  CLI::App* command = app.add_subcommand("draw", "Draw a game or its solution, through Graphviz");
  add_game_arguments(*command, arguments.game);
  add_engine_options(*command, arguments.options);
  add_out(*command, arguments.out_path);
  command->add_option("--to", arguments.format, "The format (default: svg if --out ends so, else dot)")
      ->type_name("")
      ->check(CLI::IsMember({"dot", "svg"}));
  command->add_option("--show", arguments.show, "What to draw (default: by the kind of game)")
      ->type_name("")
      ->check(CLI::IsMember({"arena", "automaton", "region", "bdd"}));
  command
      ->add_option("--axis", arguments.axes,
                   "For a region: a variable, perhaps with values as in x=0..9; up to two")
      ->type_name("NAME[=VALUES]")
      ->allow_extra_args(false);
  add_vertices(*command, arguments.game, "How much to draw of an arena that is not a graph (default: 40)");
  command->footer("Example: haven draw encodings/grid/follow.hv --axis x --axis y -o follow.svg");
  return command;
}

CLI::App* add_reproduce(CLI::App& app, ReproduceArguments& arguments) {
  CLI::App* command = app.add_subcommand("reproduce", "Run the experiments of Neider and Topcu (TACAS 2016)");
  command
      ->add_option("--out", arguments.directory, "Where the tables and the plots go (default: reproduction)")
      ->type_name("DIR");
  command
      ->add_option("--fixpoint-timeout", arguments.fixpoint_seconds,
                   "The fixpoint's time limit on the scalability game (default: 10)")
      ->type_name("SECONDS");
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
