#include "core/store/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace slackwater {

WriteError cannot_write(const std::filesystem::path& path, int error_number) {
  const bool full = error_number == ENOSPC || error_number == EDQUOT || error_number == EFBIG;
  return WriteError(
      fmt::format("cannot write {}: {}. {}", path.string(), std::strerror(error_number),
                  full ? "Make room, then go on with --restart." : "Choose another place with -o."));
}

File::File(std::FILE* stream, std::filesystem::path path)
    : stream_(stream, std::fclose), path_(std::move(path)) {
  check(stream != nullptr);
}

File::File(const std::filesystem::path& path, Mode mode)
    : File(std::fopen(path.c_str(), mode == Mode::read     ? "rbe"
                                    : mode == Mode::update ? "r+be"
                                                           : "w+be"),
           path) {}

File File::anonymous() { return {std::tmpfile(), "a temporary file"}; }

void File::check(bool succeeded) const {
  if (!succeeded) throw cannot_write(path_, errno);
}

void File::write(const void* data, std::size_t bytes) {
  check(bytes == 0 || std::fwrite(data, 1, bytes, stream_.get()) == bytes);
}

bool File::read(void* data, std::size_t bytes) {
  return bytes == 0 || std::fread(data, 1, bytes, stream_.get()) == bytes;
}

void File::read_at(std::uint64_t offset, void* data, std::size_t bytes) const {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t got = pread(fileno(stream_.get()), static_cast<char*>(data) + done, bytes - done,
                              static_cast<off_t>(offset + done));
    if (got > 0) {
      done += got;
    } else if (got == 0 || errno != EINTR) {
      throw WriteError(fmt::format("{} could not be read back. Check the disk.", path_.string()));
    }
  }
}

bool File::read_line(std::string& line) {
  line.clear();
  int c = 0;
  while ((c = std::fgetc(stream_.get())) != EOF && c != '\n') line += static_cast<char>(c);
  return c == '\n';
}

void File::seek(std::uint64_t offset) {
  check(fseeko(stream_.get(), static_cast<off_t>(offset), SEEK_SET) == 0);
}

std::uint64_t File::position() const { return ftello(stream_.get()); }

std::uint64_t File::size() {
  struct stat status {};
  check(std::fflush(stream_.get()) == 0 && fstat(fileno(stream_.get()), &status) == 0);
  return status.st_size;
}

void File::truncate(std::uint64_t length) {
  seek(length);
  check(ftruncate(fileno(stream_.get()), static_cast<off_t>(length)) == 0);
}

void File::sync() {
  check(std::fflush(stream_.get()) == 0 && (fsync(fileno(stream_.get())) == 0 || errno == EINVAL));
}

Replacement::Replacement(std::filesystem::path target)
    : target_(std::move(target)), draft_(beside(target_, ".draft")) {}

Replacement::~Replacement() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void Replacement::commit() {
  File(draft_, File::Mode::update).sync();
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) throw cannot_write(target_, errno);
  draft_.clear();
  // The new name is safe from a power cut only once its folder is.
  const int folder =
      open(std::filesystem::absolute(target_).parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

Lock::Lock(const std::filesystem::path& result) : path_(beside(result, ".lock")) {
  // The last holder may remove the file between this open and the lock.
  for (struct stat held{}; held.st_nlink == 0;) {
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) throw cannot_write(result, errno);
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(descriptor_);
      throw WriteError(
          fmt::format("cannot write {}: another run is writing it. Wait, or choose another name with -o.",
                      result.string()));
    }
    if (fstat(descriptor_, &held) != 0) break;
  }
}

Lock::~Lock() {
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace slackwater
