// The aerometry command: a front on the jobs of aerometry::lab. This is how errors reach the user.

#include "subcommand.hpp"

#include <aerometry/version.hpp>

#include <algorithm>
#include <csignal>
#include <iostream>

namespace {

int run(int count, char** arguments) {
  cli::program command({arguments + std::min(count, 1), arguments + count});
  command.parser.set_version_flag("--version", "aerometry " + std::string(am::version));
#ifdef AEROMETRY_PAGE
  cli::add_serve_command(command);
#endif
  try {
    command.parser.parse(count, arguments);
  } catch (const CLI::ParseError& error) {
    return command.parser.exit(error);
  }
  if (command.parser.get_subcommands().empty()) {
    std::cerr << command.parser.help();
    return 1;
  }
  return 0;
}

}  // namespace

int main(int count, char** arguments) {
#if defined(SIGPIPE) && defined(SIGXFSZ)
  // A closed pipe or a size limit then fails the write, which is reported, and leaves no draft
  // behind.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#endif
  try {
    return run(count, arguments);
  } catch (const std::exception& error) {
    std::cerr << "error: " << am::single_line(cli::cause_of(error).text()) << '\n';
  }
  return 1;
}
