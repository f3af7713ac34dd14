#include "base/program.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "base/descriptor.hpp"

namespace haven {

std::optional<std::string> run_filter(std::vector<std::string> command, std::string_view input) {
  // Files in memory, unlike pipes, cannot fill up while both sides wait.
  const Descriptor in(memfd_create("input", MFD_CLOEXEC));
  const Descriptor out(memfd_create("output", MFD_CLOEXEC));
  if (!out.is_open() || !write_all(in.get(), input) || lseek(in.get(), 0, SEEK_SET) != 0) return std::nullopt;
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out.get(), STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, command.at(0).c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (error != 0 || waitpid(child, &status, 0) != child || status != 0) return std::nullopt;

  const off_t size = lseek(out.get(), 0, SEEK_END);
  std::string output(size > 0 ? static_cast<std::size_t>(size) : 0, '\0');
  if (pread(out.get(), output.data(), output.size(), 0) != size) return std::nullopt;
  return output;
}

}  // namespace haven
