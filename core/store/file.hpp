// Files whose every failure is an error, and which replace their target whole or not at all.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#include "slackwater/errors.hpp"

namespace slackwater {

WriteError cannot_write(const std::filesystem::path& path, int error_number);

class File {
 public:
  enum class Mode { read, update, create };

  File(const std::filesystem::path& path, Mode mode);
  // Has no name, and vanishes when closed.
  static File anonymous();

  void write(const void* data, std::size_t bytes);
  // False if the file ends first.
  bool read(void* data, std::size_t bytes);
  // Of what has been flushed, as by `size`. Throws if it is not all there.
  void read_at(std::uint64_t offset, void* data, std::size_t bytes) const;
  bool read_line(std::string& line);
  void seek(std::uint64_t offset);
  std::uint64_t position() const;
  std::uint64_t size();
  // Cuts the file here, and goes on writing from there.
  void truncate(std::uint64_t length);
  // Returns once the data is on the disk.
  void sync();

 private:
  File(std::FILE* stream, std::filesystem::path path);
  void check(bool succeeded) const;

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
  std::filesystem::path path_;
};

// A draft beside the target, removed unless it is committed.
class Replacement {
 public:
  explicit Replacement(std::filesystem::path target);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  const std::filesystem::path& draft() const { return draft_; }
  void commit();

 private:
  std::filesystem::path target_, draft_;
};

// Keeps two runs from writing one result. The system releases it if the process dies.
class Lock {
 public:
  explicit Lock(const std::filesystem::path& result);
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock();

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

inline std::filesystem::path beside(std::filesystem::path path, const char* suffix) { return path += suffix; }

}  // namespace slackwater
