#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "base/descriptor.hpp"
#include "base/pinned.hpp"
#include "portfolio/member.hpp"

namespace haven::portfolio {

/// A member running in a child process. The child dies with this object, and with this process.
class Worker : Pinned {
 public:
  /// Keeps a reference to `member`, and records in it what the child reports.
  Worker(Member& member, const Budget& budget);
  ~Worker();

  [[nodiscard]] bool is_alive() const { return process_ > 0; }
  [[nodiscard]] pid_t process() const { return process_; }
  /// Readable when `receive` has something to do.
  [[nodiscard]] int channel() const { return channel_.get(); }

  void pause() const;
  void resume() const;

  /// Takes in what the child has sent, which may be its result. Throws the child's InputError.
  std::optional<Result> receive();

  /// Ends the child and takes the member out of the race.
  void retire(std::string reason);

 private:
  /// Returns the status from `waitpid`.
  int end();

  Member& member_;
  std::function<void(const std::string&)> write_log_;
  pid_t process_ = -1;
  Descriptor channel_;
  std::string received_;
};

}  // namespace haven::portfolio
