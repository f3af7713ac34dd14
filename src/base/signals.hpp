#pragma once

#include <csignal>

#include "base/pinned.hpp"

namespace haven {

/// Holds signals back from this thread while it lives, so that none acts between two steps.
class SignalsHeld : Pinned {
 public:
  SignalsHeld() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace haven
