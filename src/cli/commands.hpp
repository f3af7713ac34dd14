// Each command takes its parsed arguments and returns the exit status. Only main.cpp knows the parser.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "haven/haven.hpp"
#include "haven/shield.hpp"

namespace haven::cli {

enum class Exit : std::uint8_t {
  decided = 0,
  invalid = 1,
  bad_input = 2,
  unknown = 3,
  realizable = 10,
  unrealizable = 20,
  interrupted = 130
};

/// What every command that reads a game takes.
struct GameArguments {
  std::string path;
  /// NAME=VALUE
  std::vector<std::string> parameters;
  /// The names of the free parameters.
  std::vector<std::string> free;
  Limits limits;
};

struct SolveArguments {
  GameArguments game;
  Options options;
  bool json = false;
  bool syntcomp = false;
  std::string certificate_path;
  std::string solution_path;
  std::string controller_path;
};

struct CheckArguments {
  GameArguments game;
  std::string certificate_path;
  std::string obligations_directory;
};

struct EvalArguments {
  GameArguments game;
  std::string formula;
};

struct SweepArguments {
  /// Its parameters are ranges and lists, and its time limit is for each point.
  GameArguments game;
  Options options;
  std::string out_path;
  std::string plot_path;
  /// I/N
  std::string shard;
  bool slurm = false;
};

struct PlayArguments {
  GameArguments game;
  Options options;
  /// Unset: the loser.
  std::optional<int> side;
  std::string start;
};

struct ExportArguments {
  GameArguments game;
  Options options;
  std::string out_path;
  std::string prefix = "haven";
  std::string certificate_path;
  ShieldOptions shield;
};

struct ConvertArguments {
  GameArguments game;
  std::string out_path;
  std::string format;
};

struct DrawArguments {
  GameArguments game;
  Options options;
  std::string out_path;
  std::string format;
  std::string show;
  /// NAME, or NAME=VALUES
  std::vector<std::string> axes;
};

struct ReproduceArguments {
  std::string directory = "reproduction";
  std::optional<double> fixpoint_seconds;
  Log log;
};

Exit solve_command(const SolveArguments& arguments);
Exit check_command(const CheckArguments& arguments);
Exit eval_command(const EvalArguments& arguments);
Exit sweep_command(const SweepArguments& arguments);
Exit play_command(const PlayArguments& arguments);
Exit export_command(const ExportArguments& arguments);
Exit convert_command(const ConvertArguments& arguments);
Exit draw_command(const DrawArguments& arguments);
Exit reproduce_command(const ReproduceArguments& arguments);

}  // namespace haven::cli
