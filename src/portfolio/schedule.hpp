// Who runs next, among the engines of a portfolio. This is all of the policy, as one function of what they
// have done so far. It reads no clock and starts nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace haven::portfolio {

/// How much of the CPU an engine gets, once the head starts are over.
enum class Share : std::uint8_t {
  equal,
  /// It usually wins, so it keeps a core, or half of the only one.
  own_core,
  /// It always ends, so it runs nearly alone for as long as it reports progress. Else it keeps a core.
  most_while_progressing,
};

/// What is known of an engine before it runs.
struct Allotment {
  /// It is often done in less time than a worker takes to start, so it is first tried in process.
  bool is_often_instant = false;
  /// Seconds for which it then runs alone.
  double head_start = 0;
  Share share = Share::equal;
  /// Its answer is too large to pass around, or is worth having when it is stopped.
  bool stays_in_process = false;
  /// Among those with an equal share, how often its turn comes.
  double weight = 1;
};

/// What an engine has done so far. All times are in seconds.
struct Record {
  Allotment allotment;
  bool is_out = false;
  /// The length of its latest try in process. Each try starts afresh.
  double last_try = 0;
  /// How long its worker has run. A worker is paused between its slices, and loses nothing.
  double worked = 0;
  /// How long it has run since its counters last changed.
  double stalled = 0;
  /// How long it has run since it found its answer, if it has. It is then checking that.
  std::optional<double> checking = std::nullopt;
  /// How long ago its last slice ended, or the race began.
  double waited = 0;
};

struct Machine {
  bool may_fork = false;
  unsigned jobs = 1;
};

struct Slice {
  /// Indices of engines; none if all are out.
  std::vector<std::size_t> engines;
  /// Then there is just one.
  bool in_process = false;
  /// May be infinite.
  double seconds = 0;
  /// For the log.
  std::string_view reason;
};

/// Of engines with an equal claim, the earlier goes first.
Slice schedule(std::span<const Record> records, Machine machine);

/// Enters a slice that lasted `seconds`.
void record_slice(std::span<Record> records, const Slice& slice, double seconds);

}  // namespace haven::portfolio
