#include "core/store/checkpoint.hpp"

#include <fmt/format.h>

#include "core/store/format_1.hpp"

namespace slackwater {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "checkpoints and journals hold little-endian numbers");

// The names are part of the format.
template <class Header, class Visit>
void for_each_entry(Header& header, const Visit& visit) {
  visit("model", header.model);
  visit("cells", header.cells);
  visit("members", header.members);
  visit("arrays", header.arrays);
  visit("frames", header.frames);
  visit("last_frame_time", header.last_frame_time);
  visit("end_time", header.end_time);
  visit("gauge_interval", header.gauge_interval);
  visit("step_seconds", header.step_seconds);
  visit("fingerprint", header.fingerprint.values);
  visit("formulas", header.fingerprint.formulas);
  visit("texts", header.fingerprint.texts);
}

}  // namespace

std::string CheckpointHeader::signature() const {
  Digest digest;
  for (const Digests& digests : {fingerprint.values, fingerprint.texts}) {
    for (const auto& [key, value] : digests) digest.add(std::to_string(value));
  }
  return fmt::format("{:016x}", digest.value());
}

CheckpointWriter::CheckpointWriter(File& file, const CheckpointHeader& header) : file_(file) {
  Json line{{"format", "slackwater checkpoint"}, {"format_version", private_format_version}};
  for_each_entry(header, [&](const char* name, const auto& value) { line[name] = value; });
  write(line.dump());
}

std::string CheckpointWriter::line_of(const MemberState& state, const std::vector<std::string>& gains,
                                      Json memory) {
  Json line = state_to_json(state, gains);
  line["memory"] = std::move(memory);
  return line.dump();
}

void CheckpointWriter::write(const std::string& line) {
  digest_.add(line);
  file_.write(line.data(), line.size());
  file_.write("\n", 1);
}

void CheckpointWriter::write(const Array& part) {
  for (const double value : part) digest_.add(value);
  file_.write(part.data(), part.size() * sizeof(double));
}

void CheckpointWriter::finish() {
  const std::uint64_t digest = digest_.value();
  file_.write(&digest, sizeof digest);
}

Checkpoint::Checkpoint(File file, const std::string& name, const std::vector<std::string>& gains, bool verify)
    : file_(std::move(file)) {
  bool whole = false;
  try {
    whole = index(name, gains, verify);
  } catch (const Json::exception&) {
    whole = false;
  }
  if (!whole)
    throw InputError(
        fmt::format("the checkpoint {} is damaged. Restore it, or start afresh with --fresh.", name));
}

Json Checkpoint::parse_member(const std::string& line) const {
  const Json member = Json::parse(line);
  return version_ == 1 ? format_1::upgraded_member(member) : member;
}

bool Checkpoint::index(const std::string& name, const std::vector<std::string>& gains, bool verify) {
  const std::uint64_t size = file_.size();
  file_.seek(0);
  Digest digest;
  std::string line;
  if (!file_.read_line(line)) return false;
  digest.add(line);
  Json first = Json::parse(line);
  version_ = first.at("format_version");
  if (version_ > private_format_version) {
    throw InputError(fmt::format(
        "the checkpoint {} has format version {}, and this program reads up to {}. Use a newer Slackwater.",
        name, version_, private_format_version));
  }
  if (version_ == 1) first = format_1::upgraded_header(first);
  for_each_entry(header_, [&](const char* key, auto& value) { first.at(key).get_to(value); });
  for (int member = 0; member < header_.members; ++member) {
    const std::uint64_t start = file_.position();
    if (!file_.read_line(line)) return false;
    digest.add(line);
    states_.push_back(state_from_json(parse_member(line), gains));
    std::uint64_t next = offsets_.emplace_back(Offsets{start, file_.position()}).arrays;
    for (const auto& [variable, length] : header_.arrays) {
      if (length > (size - next) / sizeof(double)) return false;
      next += length * sizeof(double);
      if (!verify) continue;
      digest.add_length(length);
      array(member, variable).for_each_slice([&](const Array& values) {
        for (const double value : values) digest.add(value);
      });
    }
    file_.seek(next);
  }
  std::uint64_t stored = 0;
  return file_.read(&stored, sizeof stored) && (!verify || stored == digest.value());
}

Json Checkpoint::memory(int member) {
  std::string line;
  file_.seek(offsets_[member].line);
  if (!file_.read_line(line)) throw InputError("the checkpoint could not be read. Check the disk.");
  return parse_member(line).at("memory");
}

StoredArray Checkpoint::array(int member, const std::string& variable) const {
  std::uint64_t offset = offsets_[member].arrays;
  for (const auto& [name, length] : header_.arrays) {
    if (name == variable) return {file_, offset, length};
    offset += length * sizeof(double);
  }
  return {};
}

Array Checkpoint::read(int member, const std::string& variable) const {
  const StoredArray stored = array(member, variable);
  return stored.slice(0, stored.size());
}

}  // namespace slackwater
