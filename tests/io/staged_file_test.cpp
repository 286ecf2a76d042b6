#include "../scratch_folder.hpp"
#include "../support.hpp"

#include <aerometry/io/output_files.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

namespace {

void write_staged(const std::filesystem::path& path, const std::string& content) {
  am::staged_file file(path);
  file.stream() << content;
  file.commit();
}

std::string bytes_of(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path).rdbuf();
  return content.str();
}

}  // namespace

TEST_CASE("a written file keeps its permissions and links, and a read-only one is refused") {
  namespace fs = std::filesystem;
  const scratch_folder folder;
  fs::create_symlink("real", folder / "soft");
  write_staged(folder / "soft", "through a link to nothing");
  CHECK((fs::is_symlink(folder / "soft") &&
         bytes_of(folder / "real") == "through a link to nothing"));
  const auto mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(folder / "real", mode);
  write_staged(folder / "real", "new");
  CHECK(fs::status(folder / "real").permissions() == mode);
  fs::create_hard_link(folder / "real", folder / "hard");
  for (const auto* content : {"longer than before", "short"}) {
    write_staged(folder / "hard", content);
    CHECK(bytes_of(folder / "real") == content);
  }
  am::output_files outputs;
  outputs.protect(folder / "real");
  CHECK_REFUSED(file_error, "already an input", outputs.add(folder / "hard").draft_path());
  fs::permissions(folder / "real", fs::perms::owner_read);
  CHECK_REFUSED(file_error, "read-only", write_staged(folder / "soft", "lost"));
  CHECK(bytes_of(folder / "real") == "short");
  CHECK(std::distance(fs::directory_iterator(folder / ""), {}) == 3);
}

TEST_CASE("a descriptor is written where it stands, and a full device is reported") {
  const scratch_folder folder;
  std::ofstream(folder / "log") << "old ";
  const int log = ::open((folder / "log").c_str(), O_WRONLY | O_APPEND);
  write_staged("/dev/fd/" + std::to_string(log), "new");
  ::close(log);
  CHECK(bytes_of(folder / "log") == "old new");
  if (std::filesystem::exists("/dev/full")) {
    CHECK_REFUSED(file_error, "No space left", write_staged("/dev/full", "x"));
  }
}
