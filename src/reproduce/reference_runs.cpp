// Figures of Neider and Topcu's prototype (github.com/OliverMa1/DT-synth, commit fa07dda).
//
// `prototype`: one run each with OpenJDK 17 and Z3 4.8.12 on a busy two-core machine, capped at 120 s of CPU.
// `authors_log`: the logs under scripts/data in that repository. Its RPNI log for solitary-box repeats the
// counts for box, and is left out.
#include "reproduce/runs.hpp"

namespace haven::cli {
namespace {

using enum Run::Source;
constexpr std::int64_t absent = Run::absent;
constexpr double unfinished = -1;

constexpr auto runs = std::to_array<Run>({
    {"box", "learn-sat", prototype, 1.40, {25, 36, 4, 1, 33, 0, 1}},
    {"box", "learn-rpni", prototype, 1.22, {25, 15, 5, 1, 10, 1, 2}},
    {"diagonal", "learn-sat", prototype, 1.97, {29, 54, 4, 1, 48, 2, 2}},
    {"diagonal", "learn-rpni", prototype, 2.12, {29, 60, 4, 1, 46, 8, 4}},
    {"evasion", "learn-sat", prototype, 63.56, {56, 251, 7, 2, 229, 11, 8}},
    {"evasion", "learn-rpni", prototype, 2.75, {56, 79, 9, 1, 57, 12, 8}},
    {"follow", "learn-sat", prototype, 99.01, {53, 304, 7, 2, 278, 11, 12}},
    {"follow", "learn-rpni", prototype, 5.24, {53, 160, 11, 1, 118, 14, 26}},
    {"program-repair", "learn-sat", prototype, 2.51, {41, 65, 3, 2, 58, 4, 0}},
    {"program-repair", "learn-rpni", prototype, 1.17, {41, 7, 3, 1, 2, 3, 0}},
    {"solitary-box", "learn-sat", prototype, 3.44, {22, 66, 6, 1, 63, 1, 0}},
    {"solitary-box", "learn-rpni", prototype, 1.36, {22, 16, 6, 1, 13, 1, 0}},
    {"10", "learn-sat", prototype, 1.89, {23, 40, 6, 2, 33, 1, 3}},
    {"10", "learn-rpni", prototype, 0.92, {23, 10, 6, 1, 4, 1, 3}},
    {"10", "automata", prototype, 0.30, {23, 2, 14, absent, absent, absent, absent}},
    {"100", "learn-sat", prototype, 3.93, {113, 39, 6, 2, 32, 1, 3}},
    {"100", "learn-rpni", prototype, 0.96, {113, 10, 6, 1, 4, 1, 3}},
    {"100", "automata", prototype, 0.57, {113, 2, 104, absent, absent, absent, absent}},
    {"1000", "learn-sat", prototype, 19.61, {1013, 38, 6, 2, 31, 1, 3}},
    {"1000", "learn-rpni", prototype, 1.64, {1013, 10, 6, 1, 4, 1, 3}},
    {"1000", "automata", prototype, 1.92, {1013, 2, 1004, absent, absent, absent, absent}},
    {"10000", "learn-sat", prototype, unfinished, {10013, absent, absent, absent, absent, absent, absent}},
    {"10000", "learn-rpni", prototype, 5.45, {10013, 10, 6, 1, 4, 1, 3}},
    {"10000", "automata", prototype, 15.26, {10013, 2, 10004, absent, absent, absent, absent}},
    {"box", "learn-sat", authors_log, 1.137, {absent, 36, 4, 1, 33, 0, 1}},
    {"diagonal", "learn-sat", authors_log, 1.895, {absent, 55, 4, 1, 47, 2, 4}},
    {"evasion", "learn-sat", authors_log, 196.375, {absent, 276, 7, 2, 251, 12, 10}},
    {"solitary-box", "learn-sat", authors_log, 5.554, {absent, 72, 6, 1, 68, 2, 0}},
    {"box", "learn-rpni", authors_log, 0.226, {absent, 15, 5, 1, 10, 1, 2}},
    {"diagonal", "learn-rpni", authors_log, 1.593, {absent, 77, 6, 1, 54, 10, 11}},
    {"evasion", "learn-rpni", authors_log, 2.824, {absent, 142, 12, 1, 115, 14, 11}},
});

}  // namespace

std::span<const Run> reference_runs() { return runs; }

std::string_view legend() {
  return "haven: this run, wall time to solve and check. prototype: a recorded run of the authors' prototype "
         "on\n"
         "another machine, CPU time of the whole process, capped at 120 s. authors' log: the run logs that "
         "ship\n"
         "with the prototype, by its own clock. Neither is the table printed in the paper.\n"
         "DFA sizes leave out the sink. The prototype's game sizes count automata that are not always "
         "minimal.\n";
}

}  // namespace haven::cli
