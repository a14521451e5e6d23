// The frames and gauge samples of a run in progress. HDF5 cannot survive a kill while it writes,
// so they go to this file, which is only ever appended to; the result is made from it.
#pragma once

#include "core/store/checkpoint.hpp"
#include "core/store/result_layout.hpp"

namespace slackwater {

class Journal {
 public:
  // `variable` is null for the time of a frame. `index` is that of the frame, or of the first sample.
  using Visit = std::function<void(const Variable* variable, int member, std::int64_t index, const Array&)>;
  using VisitMap =
      std::function<void(const Variable& variable, int member, std::int64_t frame, const StoredArray&)>;

  // Starts a journal in an empty file.
  Journal(File file, const ResultLayout& layout);
  // One of an older format, or with other variables, is rewritten first.
  static Journal reopen(const std::filesystem::path& path, const ResultLayout& layout);

  void append(const Variable& variable, int member, std::int64_t frame, const Array& values);
  // The same in parts, which `extend` then takes until the variable is whole.
  void begin(const Variable& variable, int member, std::int64_t frame);
  void extend(const Array& part) { file_.write(part.data(), part.size() * sizeof(double)); }
  // Closes a frame.
  void append_time(std::int64_t frame, double time);
  // Takes samples by places for each sampled variable. The first is written last, and closes them.
  void append_samples(int member, std::int64_t first,
                      const std::function<Array(std::size_t variable)>& values_of);
  void sync() { file_.sync(); }
  std::uint64_t bytes() const { return file_.position(); }

  // Maps go to `visit_map`, and the rest to `visit`. With `only`, passes over the other variables.
  void replay(const Visit& visit, const VisitMap& visit_map, const Variable* only = nullptr);
  // Drops what came after the checkpoint. False, with nothing dropped, if something before it is missing.
  bool rewind_to(const Checkpoint& checkpoint);

 private:
  struct Record {
    std::int32_t variable;  // its place in the first line's list
    std::int32_t member;
    std::int64_t index;
    std::uint64_t count;
  };

  Journal(const ResultLayout& layout, File file);
  // False if the record is not wanted.
  bool begin_record(const std::string& name, int member, std::int64_t index, std::uint64_t count);
  void write(const std::string& name, int member, std::int64_t index, const Array& values);
  void copy_from(File& older);
  bool precedes(const Record& record, const Checkpoint& checkpoint) const;
  static bool next(File& file, std::uint64_t size, Record& record);
  // Each moves past the record.
  static Array values_of(File& file, const Record& record);
  static StoredArray pass_over(File& file, const Record& record);

  File file_;
  const ResultLayout* layout_;
  std::vector<const Variable*> variables_;
  std::vector<std::string> names_;
  std::string first_line_;
};

}  // namespace slackwater
