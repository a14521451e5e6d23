// A checkpoint: a line of JSON; for each member a line of JSON and its saved variables; then a digest.
#pragma once

#include "core/input/fingerprint.hpp"
#include "core/store/catalogue.hpp"
#include "core/store/member_state.hpp"
#include "core/store/strips.hpp"

namespace slackwater {

// Of checkpoint and journal.
constexpr int private_format_version = 2;

struct CheckpointHeader {
  std::string model;
  std::int64_t cells = 0;
  std::int64_t members = 0;
  std::vector<std::pair<std::string, std::uint64_t>> arrays;  // the name and length of each, in order
  std::int64_t frames = 0;                                    // recorded so far
  double last_frame_time = 0;
  double end_time = 0;
  double gauge_interval = 0;
  double step_seconds = 0;
  Fingerprint fingerprint;

  // Ties a result to its checkpoint.
  std::string signature() const;
};

class CheckpointWriter {
 public:
  CheckpointWriter(File& file, const CheckpointHeader& header);
  static std::string line_of(const MemberState& state, const std::vector<std::string>& gains, Json memory);
  void write(const std::string& line);
  // The array's values follow, in any number of parts.
  void begin_array(std::uint64_t length) { digest_.add_length(length); }
  void write(const Array& part);
  void finish();

 private:
  File& file_;
  Digest digest_;
};

class Checkpoint {
 public:
  // `gains` are the balance terms to take from it. With `verify`, reads the whole file, and throws InputError
  // if it is damaged or too new.
  Checkpoint(File file, const std::string& name, const std::vector<std::string>& gains, bool verify);

  const CheckpointHeader& header() const { return header_; }
  const std::vector<MemberState>& states() const { return states_; }
  // What the model keeps beside its variables.
  Json memory(int member);
  // Empty if the checkpoint has no such array.
  StoredArray array(int member, const std::string& variable) const;
  // All of it, so not for a map.
  Array read(int member, const std::string& variable) const;

 private:
  bool index(const std::string& name, const std::vector<std::string>& gains, bool verify);
  Json parse_member(const std::string& line) const;

  struct Offsets {
    std::uint64_t line, arrays;
  };

  File file_;
  int version_ = 0;
  CheckpointHeader header_;
  std::vector<MemberState> states_;
  std::vector<Offsets> offsets_;
};

}  // namespace slackwater
