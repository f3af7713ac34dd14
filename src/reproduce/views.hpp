// The experiments' figures, arranged for a reader.
#pragma once

#include <string>

#include "reproduce/runs.hpp"
#include "reproduce/tables.hpp"

namespace haven::experiments {

/// The paper's names for haven's engines, such as "fixpoint" for `automata`.
std::string algorithm_name(std::string_view engine);
std::string source_name(Run::Source source);

/// A row for each run, with all its figures.
Table list_runs(const Runs& runs, const std::string& title, const std::string& first_heading);

/// The paper's three experiments, each from haven's runs and the printed ones together.
Table table1(const Runs& runs);
Table motion_planning_table(const Runs& runs);
Table scalability_table(const Runs& runs, double fixpoint_seconds);

/// The winner that each of `explicit_runs` found, beside that of the `other_runs` on the same game.
Table explicit_check_table(const Runs& explicit_runs, const Runs& other_runs);

}  // namespace haven::experiments
