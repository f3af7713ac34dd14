// Three phases follow each other: short tries in process, head starts, and turns. An engine cannot be
// suspended in process, so each try there starts it afresh; as tries grow geometrically, that wastes only a
// constant factor.
#include "portfolio/schedule.hpp"

#include <algorithm>
#include <limits>

namespace haven::portfolio {
namespace {

constexpr double first_try_seconds = 0.002;
constexpr double try_growth = 3;
/// Starting a worker costs about this much, so longer tries in process would not pay.
constexpr double longest_instant_try = 0.0061;
/// Long enough that pausing and resuming workers costs next to nothing.
constexpr double slice_seconds = 0.05;
/// An engine that has reported nothing new for this long counts as stuck.
constexpr double stall_seconds = 0.3;
/// Beside an engine that is making progress, the others get one slice in eight.
constexpr double longest_wait = 7 * slice_seconds;
/// An engine that has an answer is about to finish, and runs alone for this much longer than it took to find
/// it. Some checks never end, so after that it only keeps a core.
constexpr double least_checking_seconds = 0.3;
constexpr double for_ever = std::numeric_limits<double>::infinity();

using Engines = std::vector<std::size_t>;

double next_try(const Record& record) { return std::max(first_try_seconds, try_growth * record.last_try); }

Slice take_turns(std::span<const Record> records, Engines engines, unsigned jobs) {
  std::ranges::stable_sort(engines, std::greater(), [&](std::size_t engine) {
    return records[engine].allotment.weight * (records[engine].waited + slice_seconds);
  });
  auto preferred =
      std::ranges::find_if(engines, [&](std::size_t engine) { return records[engine].checking.has_value(); });
  if (preferred == engines.end()) {
    preferred = std::ranges::find_if(
        engines, [&](std::size_t engine) { return records[engine].allotment.share != Share::equal; });
  }
  if (preferred != engines.end()) {
    const Record& record = records[*preferred];
    const bool others_are_due = std::ranges::all_of(engines, [&](std::size_t engine) {
      return engine == *preferred || records[engine].waited >= longest_wait;
    });
    if (record.allotment.share == Share::most_while_progressing && record.stalled < stall_seconds &&
        !others_are_due) {
      return {{*preferred}, false, slice_seconds, "it is making progress"};
    }
    if (jobs > 1 || record.waited > 0) {
      std::rotate(engines.begin(), preferred, preferred + 1);
    } else {
      engines.erase(preferred);
    }
  }
  engines.resize(std::min<std::size_t>(engines.size(), jobs));
  return {std::move(engines), false, slice_seconds, "the engines take turns"};
}

}  // namespace

Slice schedule(std::span<const Record> records, Machine machine) {
  Engines engines;
  for (std::size_t engine = 0; engine < records.size(); ++engine) {
    if (!records[engine].is_out) engines.push_back(engine);
  }
  if (engines.empty()) return {};
  const bool in_process = !machine.may_fork || std::ranges::any_of(engines, [&](std::size_t engine) {
    return records[engine].allotment.stays_in_process;
  });
  if (engines.size() == 1) return {engines, in_process, for_ever, "there is no other"};

  for (const std::size_t engine : engines) {
    const Record& record = records[engine];
    if (record.checking && *record.checking < least_checking_seconds + (record.worked - *record.checking)) {
      return {{engine}, false, slice_seconds, "it is checking its answer"};
    }
  }
  Engines by_next_try = engines;
  std::ranges::stable_sort(by_next_try, {}, [&](std::size_t engine) { return next_try(records[engine]); });
  for (const std::size_t engine : by_next_try) {
    const Record& record = records[engine];
    if (record.allotment.is_often_instant && next_try(record) <= longest_instant_try) {
      return {{engine}, true, next_try(record), "it is often instant"};
    }
  }
  for (const std::size_t engine : engines) {
    const Record& record = records[engine];
    const double head_start = record.allotment.head_start;
    if ((in_process ? record.last_try : record.worked) < head_start) {
      return {{engine}, in_process, head_start - record.worked, "it has a head start"};
    }
  }
  if (!in_process) return take_turns(records, std::move(engines), machine.jobs);
  return {{by_next_try.front()}, true, next_try(records[by_next_try.front()]), "the engines take turns"};
}

void record_slice(std::span<Record> records, const Slice& slice, double seconds) {
  for (Record& record : records) record.waited += seconds;
  for (const std::size_t engine : slice.engines) {
    Record& record = records[engine];
    if (slice.in_process) {
      record.last_try = slice.seconds;
    } else {
      record.worked += seconds;
      record.stalled += seconds;
      record.waited = 0;
      if (record.checking) *record.checking += seconds;
    }
  }
}

}  // namespace haven::portfolio
