// The experiments of Neider and Topcu, "An Automaton Learning Approach to Solving Safety Games over Infinite
// Graphs" (TACAS 2016), beside the figures that they printed.
//
//   std::cout << haven::reproduce().report;
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "haven/error.hpp"
#include "haven/limits.hpp"

namespace haven {

struct ReproduceOptions {
  /// For each run by itself. Without a time limit, a run gets the paper's 300 s.
  Limits limits = {};
  /// The time limit of the fixpoint on the scalability game, which is built to make it slow.
  double fixpoint_seconds = 10;
  /// As `Options::fork`, for the runs of `auto`.
  bool fork = false;
  /// Receives a line before each run, in the calling thread.
  std::function<void(const std::string&)> progress = nullptr;
};

struct Reproduction {
  /// For a person: the paper's three experiments and the explicit check, as tables with their notes.
  std::string report;
  /// The content of each file that `haven reproduce` writes, by its name. Plots need gnuplot.
  std::map<std::string, std::string> files;
  /// A line for each winner or smallest DFA size that differs from the paper's.
  std::vector<std::string> mismatches;
  /// A line for each run that should have ended with a verdict and did not.
  std::vector<std::string> unfinished;
  /// Why a file is missing.
  std::vector<std::string> warnings;
};

/// Runs all experiments, and writes no file. Throws InputError for a limit that is not positive, and
/// LimitReached if it is cancelled or a game cannot be read within the limits.
Reproduction reproduce(const ReproduceOptions& options = {});

}  // namespace haven
