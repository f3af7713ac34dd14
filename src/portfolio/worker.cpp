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

[[noreturn]] void work(Member& member, Budget budget, int channel, pid_t parent) {
  // The second test closes the gap in which the parent could die unnoticed.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
  if (std::signal(SIGINT, SIG_IGN) == SIG_ERR) _exit(1);  // The parent decides what Ctrl-C means.
  prefer_huge_heap();
  const solvers::SmtSession session;  // Outlives the engine, so that no time goes into taking Z3 apart.
  const auto send = [&](Message message) {
    message.reached = member.reached;
    message.has_answer = member.has_answer;
    if (!write_all(channel, encode(std::move(message)))) _exit(1);
  };
  budget.redirect_log([&](const std::string& line) { send({{}, line}); });
  Message last;
  try {
    last.result = attempt(member, budget, [&] { send({}); });
    last.failure = member.failure;
  } catch (const InputError& error) {
    last.refusal = {error.what(), error.line(), error.column()};
  } catch (const std::exception& error) {
    last.failure = error.what();
  }
  send(std::move(last));
  _exit(0);
}

}  // namespace

Worker::Worker(Member& member, const Budget& budget) : member_(member), write_log_(budget.log().write) {
  const pid_t parent = getpid();
  std::array<int, 2> ends = {-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) process_ = fork();
  if (process_ < 0) member_.failure = fmt::format("its worker could not start: {}", std::strerror(errno));
  channel_ = Descriptor(ends[0]);
  const Descriptor writing_end(ends[1]);
  if (process_ != 0) return;
  try {
    work(member, budget, writing_end.get(), parent);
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
    member_.failure = WIFSIGNALED(status) ? fmt::format("its worker died ({})", strsignal(WTERMSIG(status)))
                                          : "its worker ended without an answer";
    return std::nullopt;
  }
  received_.append(buffer.data(), static_cast<std::size_t>(count));
  while (auto message = take_message(received_)) {
    if (message->result) return std::move(message->result);
    if (const auto& refusal = message->refusal)
      throw InputError(refusal->message, refusal->line, refusal->column);
    if (!message->log_line.empty()) write_log_(message->log_line);
    member_.has_answer = message->has_answer;
    member_.reached = std::move(message->reached);
    if (!message->failure.empty()) retire(std::move(message->failure));
  }
  return std::nullopt;
}

void Worker::retire(std::string reason) {
  end();
  member_.failure = std::move(reason);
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
