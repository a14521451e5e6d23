#include "core/store/journal.hpp"

#include <algorithm>

#include "core/store/format_1.hpp"

namespace slackwater {

Journal::Journal(const ResultLayout& layout, File file)
    : file_(std::move(file)), layout_(&layout), variables_{nullptr}, names_{"time"} {
  for (const auto& group : {layout.frames, layout.balance, layout.sampled}) {
    for (const Variable* variable : group) {
      variables_.push_back(variable);
      names_.push_back(variable->name);
    }
  }
  first_line_ =
      Json{
          {"format", "slackwater journal"}, {"format_version", private_format_version}, {"variables", names_}}
          .dump() +
      '\n';
}

Journal::Journal(File file, const ResultLayout& layout) : Journal(layout, std::move(file)) {
  file_.write(first_line_.data(), first_line_.size());
}

Journal Journal::reopen(const std::filesystem::path& path, const ResultLayout& layout) {
  Journal found(layout, File(path, File::Mode::update));
  std::string line(found.first_line_.size(), ' ');
  if (found.file_.read(line.data(), line.size()) && line == found.first_line_) return found;
  Replacement replacement(path);
  Journal rewritten(File(replacement.draft(), File::Mode::create), layout);
  rewritten.copy_from(found.file_);
  rewritten.sync();
  replacement.commit();
  return rewritten;
}

void Journal::copy_from(File& older) {
  const std::uint64_t size = older.size();
  // Version 1 begins with a record, and so with a small number.
  char first = 0;
  older.seek(0);
  const bool named = older.read(&first, 1) && first == '{';
  older.seek(0);
  Json names;
  if (std::string line; named && older.read_line(line)) {
    const Json header = Json::parse(line, nullptr, false);
    if (header.contains("variables") && header["variables"].is_array()) names = header["variables"];
  }
  for (Record record{}; next(older, size, record);) {
    if (named) {
      const auto place = static_cast<std::size_t>(record.variable);
      if (place >= names.size() || !names[place].is_string()) return;
      const StoredArray values = pass_over(older, record);
      if (begin_record(names[place], record.member, record.index, record.count))
        values.for_each_slice([&](const Array& part) { extend(part); });
      continue;
    }
    const auto parts = format_1::split_record(record.variable, values_of(older, record),
                                              layout_->setup.output.gauges.size());
    if (parts.empty()) return;
    for (const auto& [name, values] : parts) write(name, record.member, record.index, values);
  }
}

bool Journal::begin_record(const std::string& name, int member, std::int64_t index, std::uint64_t count) {
  const auto found = std::find(names_.begin(), names_.end(), name);
  if (found == names_.end() || count == 0) return false;
  const Record record{static_cast<std::int32_t>(found - names_.begin()), member, index, count};
  file_.write(&record, sizeof record);
  return true;
}

void Journal::write(const std::string& name, int member, std::int64_t index, const Array& values) {
  if (begin_record(name, member, index, values.size())) extend(values);
}

void Journal::begin(const Variable& variable, int member, std::int64_t frame) {
  begin_record(variable.name, member, frame, layout_->catalogue.size_of(variable));
}

void Journal::append(const Variable& variable, int member, std::int64_t frame, const Array& values) {
  write(variable.name, member, frame, values);
}

void Journal::append_time(std::int64_t frame, double time) { write(names_.front(), 0, frame, {time}); }

void Journal::append_samples(int member, std::int64_t first,
                             const std::function<Array(std::size_t variable)>& values_of) {
  for (std::size_t i = layout_->sampled.size(); i-- > 0;)
    write(layout_->sampled[i]->name, member, first, values_of(i));
}

bool Journal::next(File& file, std::uint64_t size, Record& record) {
  return file.read(&record, sizeof record) && record.count > 0 &&
         record.count <= (size - file.position()) / sizeof(double);
}

Array Journal::values_of(File& file, const Record& record) {
  Array values(record.count);
  if (!file.read(values.data(), values.size() * sizeof(double)))
    throw WriteError("the journal could not be read back. Check the disk.");
  return values;
}

StoredArray Journal::pass_over(File& file, const Record& record) {
  const std::uint64_t start = file.position();
  file.seek(start + record.count * sizeof(double));
  return {file, start, record.count};
}

void Journal::replay(const Visit& visit, const VisitMap& visit_map, const Variable* only) {
  const std::uint64_t size = file_.size();
  file_.seek(first_line_.size());
  for (Record record{}; next(file_, size, record);) {
    const Variable* variable = variables_.at(record.variable);
    if (only != nullptr && variable != only) {
      pass_over(file_, record);
    } else if (variable != nullptr && layout_->catalogue.is_map(*variable)) {
      visit_map(*variable, record.member, record.index, pass_over(file_, record));
    } else {
      visit(variable, record.member, record.index, values_of(file_, record));
    }
  }
  file_.seek(size);
}

bool Journal::precedes(const Record& record, const Checkpoint& checkpoint) const {
  const CheckpointHeader& header = checkpoint.header();
  if (static_cast<std::size_t>(record.variable) >= variables_.size() || record.member < 0 ||
      record.member >= header.members || record.index < 0)
    return false;
  const Variable* variable = variables_[record.variable];
  const auto count = static_cast<std::int64_t>(record.count);
  if (variable == nullptr || !is_sampled(variable->role))
    return record.index < header.frames &&
           count == (variable == nullptr ? 1 : layout_->catalogue.size_of(*variable));
  const auto places = static_cast<std::int64_t>(layout_->places_of(*variable));
  return count % places == 0 && count / places <= checkpoint.states()[record.member].samples - record.index;
}

bool Journal::rewind_to(const Checkpoint& checkpoint) {
  const std::uint64_t size = file_.size();
  std::int64_t frames = 0;
  std::vector<std::int64_t> samples(checkpoint.header().members);
  std::uint64_t kept = first_line_.size();
  file_.seek(kept);
  for (Record record{}; next(file_, size, record) && precedes(record, checkpoint); file_.seek(kept)) {
    const Variable* variable = variables_[record.variable];
    if (variable == nullptr) ++frames;
    if (!layout_->sampled.empty() && variable == layout_->sampled.front())
      samples[record.member] += static_cast<std::int64_t>(record.count / layout_->places_of(*variable));
    kept = file_.position() + record.count * sizeof(double);
  }
  for (std::size_t member = 0; member < samples.size(); ++member) {
    if (samples[member] != checkpoint.states()[member].samples) return false;
  }
  if (frames != checkpoint.header().frames) return false;
  file_.truncate(kept);
  return true;
}

}  // namespace slackwater
