// The figures that haven's are compared with: those in Neider and Topcu's paper, and those of their
// prototype.
#include "reproduce/runs.hpp"

namespace haven::experiments {
namespace {

using enum Run::Source;
constexpr std::int64_t absent = Run::absent;
constexpr double unfinished = Run::unfinished;

// Table 1 of the published paper (LNCS 9636, section 6).
constexpr auto table1_figures = std::to_array<Run>({
    {"diagonal", "learn-sat", paper, 0.73, {absent, 61, 4, 1, 54, 2, 3}},
    {"diagonal", "learn-rpni", paper, 0.53, {absent, 77, 6, 1, 54, 10, 11}},
    {"box", "learn-sat", paper, 0.29, {absent, 32, 4, 1, 30, 0, 0}},
    {"box", "learn-rpni", paper, 0.09, {absent, 15, 5, 1, 10, 1, 2}},
    {"solitary-box", "learn-sat", paper, 2.88, {absent, 88, 6, 1, 83, 3, 0}},
    {"solitary-box", "learn-rpni", paper, 0.09, {absent, 16, 6, 1, 13, 1, 0}},
    {"follow", "learn-sat", paper, 99.89, {absent, 337, 7, 2, 315, 7, 12}},
    {"follow", "learn-rpni", paper, unfinished},
    {"evasion", "learn-sat", paper, 66.43, {absent, 266, 7, 2, 245, 10, 8}},
    {"evasion", "learn-rpni", paper, 1.37, {absent, 142, 12, 1, 115, 14, 11}},
    {"program-repair", "learn-sat", paper, 0.57, {absent, 58, 3, 1, 53, 3, 0}},
    {"program-repair", "learn-rpni", paper, 0.21, {absent, 31, 4, 1, 20, 9, 0}},
});

// From the text of that section.
constexpr auto motion_planning_figures = std::to_array<Run>({
    {motion_planning, "learn-sat", paper, 7.8},
    {motion_planning, "learn-rpni", paper, 2.1},
    {motion_planning, "TuLiP", paper, 5.4},
    {motion_planning, "GAVS+", paper, unfinished},
});

// Read off the logarithmic plot in Figure 2, and so good to about a fifth. A curve ends where the plot's
// does.
constexpr auto scalability_figures = std::to_array<Run>({
    {"100", "learn-sat", paper, 0.3},    {"500", "learn-sat", paper, 1.9},
    {"1000", "learn-sat", paper, 4.7},   {"3000", "learn-sat", paper, 7.5},
    {"10000", "learn-sat", paper, 25},   {"30000", "learn-sat", paper, 280},
    {"100", "learn-rpni", paper, 0.09},  {"500", "learn-rpni", paper, 0.2},
    {"1000", "learn-rpni", paper, 0.43}, {"3000", "learn-rpni", paper, 0.84},
    {"10000", "learn-rpni", paper, 3.6}, {"30000", "learn-rpni", paper, 22},
    {"50000", "learn-rpni", paper, 61},  {"100", "automata", paper, 0.8},
    {"500", "automata", paper, 13},      {"1000", "automata", paper, 54},
    {"3000", "automata", paper, 670},    {"100", "TuLiP", paper, 0.45},
    {"500", "TuLiP", paper, 2.4},        {"1000", "TuLiP", paper, 4.9},
    {"3000", "TuLiP", paper, 16},        {"10000", "TuLiP", paper, 66},
    {"100", "GAVS+", paper, 0.07},       {"500", "GAVS+", paper, 0.75},
});

// The authors' prototype is github.com/OliverMa1/DT-synth, commit fa07dda.
// `prototype`: one run each with OpenJDK 17 and Z3 4.8.12 on a busy two-core machine, capped at 120 s of CPU.
// `authors_log`: the logs under scripts/data in that repository. Its RPNI log for solitary-box repeats the
// counts for box, and is left out.
constexpr auto prototype_figures = std::to_array<Run>({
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

std::span<const Run> printed_table1() { return table1_figures; }
std::span<const Run> printed_motion_planning() { return motion_planning_figures; }
std::span<const Run> printed_scalability() { return scalability_figures; }
std::span<const Run> prototype_runs() { return prototype_figures; }

}  // namespace haven::experiments
