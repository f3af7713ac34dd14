#include "portfolio/schedule.hpp"

#include "support/test.hpp"

namespace haven::test {
namespace {

using portfolio::Machine;
using portfolio::Record;
using portfolio::Share;
using Engines = std::vector<std::size_t>;

/// Follows the schedule on a fake clock, for engines that never end. Gives the seconds that each ran.
std::vector<double> simulate(std::vector<Record>& records, Machine machine, double seconds,
                             bool makes_progress = false) {
  std::vector<double> used(records.size());
  for (double now = 0; now < seconds;) {
    const portfolio::Slice slice = schedule(records, machine);
    REQUIRE(slice.engines.size() <= machine.jobs);
    REQUIRE(slice.seconds > 0);
    for (const std::size_t engine : slice.engines) used[engine] += slice.seconds;
    record_slice(records, slice, slice.seconds);
    if (makes_progress) records[0].stalled = 0;
    now += slice.seconds;
  }
  return used;
}

bool is_near(double seconds, double expected) { return std::abs(seconds - expected) < 0.03 * expected; }

}  // namespace

TEST_CASE("short tries come first, then a head start, then turns") {
  std::vector<Record> records = {
      {{.head_start = 0.3}}, {{.is_often_instant = true}}, {{}}, {{.is_often_instant = true}}};
  const auto expect = [&](const Engines& engines, bool in_process, double seconds) {
    const portfolio::Slice slice = schedule(records, {true, 2});
    CHECK(slice.engines == engines);
    CHECK(slice.in_process == in_process);
    CHECK(is_near(slice.seconds, seconds));
    record_slice(records, slice, slice.seconds);
  };
  expect({1}, true, 0.002);
  expect({3}, true, 0.002);
  expect({1}, true, 0.006);
  expect({3}, true, 0.006);
  expect({0}, false, 0.3);
  expect({1, 2}, false, 0.05);
  expect({3, 0}, false, 0.05);
}

TEST_CASE("an engine with its own core keeps it, or half of the only one") {
  const unsigned jobs = GENERATE(1U, 2U);
  std::vector<Record> records = {{{.share = Share::own_core}}, {{}}, {{}}, {{}}};
  const auto used = simulate(records, {true, jobs}, 60);
  CHECK(is_near(used[0], 30.0 * jobs));
  for (std::size_t other = 1; other < used.size(); ++other) CHECK(is_near(used[other], 10.0 * jobs));
}

TEST_CASE("the CPU follows progress, and is shared again once that stops") {
  std::vector<Record> records = {{{.share = Share::most_while_progressing}}, {{}}};
  const double beside_progress = simulate(records, {true, 2}, 80, true)[1];
  CHECK(beside_progress > 8);
  CHECK(beside_progress < 11);
  CHECK(is_near(simulate(records, {true, 2}, 80)[1], 80));
}

TEST_CASE("a weight gives more turns, and starves nobody") {
  std::vector<Record> records = {{{.share = Share::own_core}}, {{.weight = 4}}, {{}}, {{}}};
  const auto used = simulate(records, {true, 2}, 60);
  CHECK(used[1] > 1.9 * used[2]);
  CHECK(used[3] > 6);
}

TEST_CASE("an engine that is checking its answer runs alone, but not for ever") {
  std::vector<Record> records = {{{.share = Share::own_core}}, {{}}};
  simulate(records, {true, 2}, 2);
  records[1].checking = 0;
  CHECK(simulate(records, {true, 2}, 2.2)[0] == 0);
  const auto used = simulate(records, {true, 2}, 10);
  CHECK(std::min(used[0], used[1]) > 9);
}

TEST_CASE("without workers, no engine is starved and none waits much longer than it has run") {
  std::vector<Record> records = {{{.head_start = 0.3}}, {{.is_often_instant = true}}, {{}}};
  const auto used = simulate(records, {false, 4}, 100);
  CHECK(std::ranges::max(used) < 4 * std::ranges::min(used));
}

TEST_CASE("the last engine runs without a break, where it has to") {
  std::vector<Record> records = {{{}, true}, {{.is_often_instant = true}}};
  CHECK(schedule(records, {true, 2}).engines == Engines{1});
  CHECK(schedule(records, {true, 2}).seconds > 1e9);
  CHECK_FALSE(schedule(records, {true, 2}).in_process);
  records[1].allotment.stays_in_process = true;
  CHECK(schedule(records, {true, 2}).in_process);
  records[1].is_out = true;
  CHECK(schedule(records, {true, 2}).engines.empty());
}

}  // namespace haven::test
