#include "portfolio/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>

#include "base/memory.hpp"
#include "portfolio/messages.hpp"
#include "solvers/smt.hpp"

namespace haven::portfolio {
namespace {

[[noreturn]] void work(Entrant& entrant, const Budget& budget, int channel, pid_t parent) {
  // The second test closes the gap in which the parent could die unnoticed.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
  if (std::signal(SIGINT, SIG_IGN) == SIG_ERR) _exit(1);  // The parent decides what Ctrl-C means.
  prefer_huge_heap();
  const solvers::SmtSession session;  // Outlives the engine, so that no time goes into taking Z3 apart.
  const auto send = [&](std::optional<Result> result) {
    if (!write_all(channel, encode({entrant.reached, entrant.failure, std::move(result)}))) _exit(1);
  };
  std::optional<Result> result;
  try {
    result = attempt(entrant, budget, [&] { send(std::nullopt); });
  } catch (const std::exception& error) {
    entrant.failure = error.what();
  }
  send(std::move(result));
  _exit(0);
}

}  // namespace

Worker::Worker(Entrant& entrant, const Budget& budget) : entrant_(entrant) {
  const pid_t parent = getpid();
  std::array<int, 2> ends = {-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) process_ = fork();
  if (process_ < 0) entrant_.failure = fmt::format("its worker could not start: {}", std::strerror(errno));
  channel_ = Descriptor(ends[0]);
  const Descriptor writing_end(ends[1]);
  if (process_ != 0) return;
  try {
    work(entrant, budget, writing_end.get(), parent);
  } catch (...) {
    _exit(1);  // The child must never unwind into the caller's code.
  }
}

Worker::~Worker() { end(); }

void Worker::pause() const {
  if (is_alive()) kill(process_, SIGSTOP);
}

void Worker::resume() const {
  if (is_alive()) kill(process_, SIGCONT);
}

std::optional<Result> Worker::receive() {
  std::array<char, 1U << 16U> buffer{};
  const ssize_t count = read(channel_.get(), buffer.data(), buffer.size());
  if (count < 0 && errno == EINTR) return std::nullopt;
  if (count <= 0) {
    const int status = end();
    entrant_.failure = WIFSIGNALED(status) ? fmt::format("its worker died ({})", strsignal(WTERMSIG(status)))
                                           : "its worker ended without an answer";
    return std::nullopt;
  }
  received_.append(buffer.data(), static_cast<std::size_t>(count));
  while (auto message = take_message(received_)) {
    if (message->result) return std::move(message->result);
    entrant_.reached = std::move(message->reached);
    if (!message->failure.empty()) retire(std::move(message->failure));
  }
  return std::nullopt;
}

void Worker::retire(std::string reason) {
  end();
  entrant_.failure = std::move(reason);
}

int Worker::end() {
  int status = 0;
  if (!is_alive()) return status;
  kill(process_, SIGKILL);
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
  }
  process_ = -1;
  return status;
}

}  // namespace haven::portfolio
