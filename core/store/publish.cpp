#include "core/store/publish.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/store/result_attributes.hpp"
#include "core/store/result_name.hpp"
#include "core/store/sample_times.hpp"

namespace slackwater {
namespace {

// NaN marks a place with no value, which is the same in both.
bool are_alike(const Array& first, const Array& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

using Storage = NetcdfWriter::Storage;

class Publisher {
 public:
  Publisher(const std::filesystem::path& file, const ResultLayout& layout, Checkpoint& checkpoint)
      : out_(file, layout.catalogue.mapping ? NetcdfWriter::Text::chars : NetcdfWriter::Text::strings),
        layout_(layout),
        setup_(layout.setup),
        catalogue_(layout.catalogue),
        grid_(catalogue_.grid()),
        checkpoint_(checkpoint),
        members_(setup_.member_count()) {}

  std::string write(Journal& journal, const GaugePeaks& peaks, const Summary& summary,
                    std::vector<std::string> warnings) {
    describe_run(out_, layout_, checkpoint_);
    if (!setup_.ensemble.empty()) write_ensemble();
    describe_summary(out_, summary, std::move(warnings));
    if (has_geometry()) out_.group(geometry_group);
    write_axes();
    if (catalogue_.mapping) write_mapping(*catalogue_.mapping);
    write_constants("");
    write_constants(geometry_group);
    for (const Variable* variable : layout_.frames) declare(*variable, {"time"});
    write_maxima();
    declare_samples("gauges", setup_.output.gauges, layout_.gauges);
    if (!layout_.gauges.empty()) write_peaks(*layout_.gauges.front(), peaks);
    declare_samples("sections", setup_.output.sections, layout_.sections);
    out_.group("balance");
    for (const Variable* variable : layout_.balance) declare(*variable, {"time"});
    journal.replay([&](const Variable* variable, int member, std::int64_t index,
                       const Array& values) { copy(variable, member, index, values); },
                   [&](const Variable& variable, hsize_t member, hsize_t frame, const StoredArray& map) {
                     out_.write_map(variable.name, layout_.led_by(member, {frame}),
                                    [&](const Block& part) { return map.part(part, grid_.columns); });
                   });
    return out_.close();
  }

 private:
  std::string time_units() const {
    return setup_.time.epoch ? "seconds since " + format_date(*setup_.time.epoch) : "s";
  }

  void declare(const Variable& variable, std::vector<std::string> axes, bool by_member = true) {
    if (by_member) axes = layout_.led_by<std::string>("member", std::move(axes));
    axes.insert(axes.end(), variable.axes.begin(), variable.axes.end());
    // A member may fail, and a run may have begun before its program had a gauge's variable or a balance
    // term.
    const bool may_have_gaps =
        (by_member && members_ > 1) || is_sampled(variable.role) || variable.role == Role::balance;
    const bool is_map = catalogue_.is_map(variable);
    const Storage plain = may_have_gaps ? Storage::with_gaps : Storage::whole;
    out_.variable(variable.name, axes, variable.units, variable.meaning.c_str(),
                  is_map ? Storage::tiled : plain);
    out_.attribute(variable.name, "role", name_of(variable.role));
    if (!is_map) return;
    out_.attribute(variable.name, "_FillValue", static_cast<double>(NAN));
    if (!has_crs()) return;
    // GDAL follows the first, and xarray the second.
    for (const char* link : {"grid_mapping", "coordinates"}) out_.attribute(variable.name, link, "crs");
  }

  bool has_geometry() const {
    return std::any_of(catalogue_.variables.begin(), catalogue_.variables.end(),
                       [](const Variable& variable) { return variable.group() == geometry_group; });
  }

  bool has_crs() const { return catalogue_.mapping && !catalogue_.mapping->crs.empty(); }

  void write_mapping(const Mapping& mapping) {
    out_.attribute("/", "cell_width", mapping.cell_width);
    for (const auto& [name, letter] : {std::pair("x", "X"), std::pair("y", "Y")}) {
      out_.attribute(name, "axis", letter);
      out_.attribute(name, "standard_name", fmt::format("projection_{}_coordinate", name));
    }
    if (!has_crs()) return;
    out_.holder("crs");
    out_.attribute("crs", "crs_wkt", mapping.crs);
  }

  void write_ensemble() {
    out_.counting_axis("member", members_);
    out_.variable("failed", {"member"}, "", "1 if the member failed",
                  members_ > 1 ? Storage::with_gaps : Storage::whole);
    for (hsize_t member = 0; member < members_; ++member) {
      const double flag = checkpoint_.states()[member].failure.empty() ? 0 : 1;
      out_.write("failed", {member}, &flag);
    }
    out_.group("ensemble");
    for (const auto& [name, values] : setup_.ensemble) {
      // netCDF would take a variable called "member" for the axis.
      const std::string path = "ensemble/" + (name == "member" ? "member_" : name);
      out_.variable(path, {"member"}, "", name.c_str());
      out_.write(path, {}, values.data());
    }
  }

  template <class ValueAt>
  void fill(const std::string& name, std::int64_t length, const ValueAt& value_at) {
    constexpr std::int64_t piece = 1 << 16;
    for (std::int64_t first = 0; first < length; first += piece) {
      Array values(std::min(piece, length - first));
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = value_at(first + static_cast<std::int64_t>(i));
      out_.write(name, {static_cast<hsize_t>(first)}, values.data(), values.size());
    }
  }

  void write_axes() {
    out_.axis("time", checkpoint_.header().frames, time_units(), "time");
    for (const Axis& axis : catalogue_.axes) {
      out_.axis(axis.name, axis.length, axis.units, axis.meaning.c_str());
      fill(axis.name, axis.length, axis.at);
    }
  }

  // From the case and the checkpoint. `part` counts only for a map.
  Array final_values(const Variable& variable, hsize_t member, const Block& part) const {
    const auto read = [&](const std::string& name) {
      const StoredArray stored = checkpoint_.array(static_cast<int>(member), name);
      return catalogue_.is_map(variable) ? stored.part(part, grid_.columns) : stored.slice(0, stored.size());
    };
    return Snapshot(catalogue_, member, read).values(variable);
  }

  void write_final(const Variable& variable, hsize_t member, const std::vector<hsize_t>& leading) {
    const auto source = [&](const Block& part) { return final_values(variable, member, part); };
    if (catalogue_.is_map(variable)) return out_.write_map(variable.name, leading, source);
    out_.write(variable.name, leading, source({}).data());
  }

  bool differs_between_members(const Variable& variable) const {
    if (members_ == 1) return false;
    for (const Block& part : catalogue_.is_map(variable) ? strips_of(grid_) : std::vector<Block>(1)) {
      const Array first = final_values(variable, 0, part);
      for (hsize_t member = 1; member < members_; ++member) {
        if (!are_alike(final_values(variable, member, part), first)) return true;
      }
    }
    return false;
  }

  // Those of one group. Returns their names.
  std::vector<std::string> write_constants(const std::string& group) {
    std::vector<std::string> names;
    for (const Variable* variable : catalogue_.with(Role::constant)) {
      if (variable->group() != group) continue;
      const bool differs = differs_between_members(*variable);
      declare(*variable, {}, differs);
      if (!differs) write_final(*variable, 0, {});
      for (hsize_t member = 0; member < members_ && differs; ++member)
        write_final(*variable, member, {member});
      names.push_back(variable->short_name());
    }
    return names;
  }

  void write_maxima() {
    const std::vector<const Variable*> maxima = catalogue_.with(Role::maximum);
    for (const Variable* variable : maxima) declare(*variable, {});
    for (hsize_t member = 0; member < members_; ++member) {
      for (const Variable* variable : maxima)
        write_final(*variable, member, layout_.led_by<hsize_t>(member, {}));
    }
  }

  void declare_samples(const std::string& group, const std::vector<std::string>& places,
                       const std::vector<const Variable*>& variables) {
    if (places.empty()) return;
    // xarray's trees let no group have an axis called "time" that differs from its parent's.
    const std::string sample_axis = group + "/gauge_time";
    const std::string place_axis = group + "/name";
    std::int64_t samples = 0;
    for (const MemberState& state : checkpoint_.states()) samples = std::max(samples, state.samples);
    out_.group(group);
    out_.axis(sample_axis, samples, time_units(), "time");
    out_.variable(group + "/time", {sample_axis}, time_units(), "time");
    const SampleTimes times(setup_, checkpoint_.header().gauge_interval);
    for (const std::string& name : {sample_axis, group + "/time"})
      fill(name, samples, [&](std::int64_t sample) { return times.time_of(sample); });
    out_.axis(place_axis, places);
    // Unless they are coordinates, a tree gives the root's time and x in their place.
    std::string coordinates = "time";
    for (const std::string& name : write_constants(group)) coordinates += " " + name;
    for (const Variable* variable : variables) {
      declare(*variable, {sample_axis, place_axis});
      out_.attribute(variable->name, "coordinates", coordinates);
    }
  }

  void write_peaks(const Variable& of, const GaugePeaks& peaks) {
    const Variable value(Role::maximum, "gauges/peak_" + of.short_name(), of.units,
                         "highest sample of " + of.meaning);
    const Variable time(Role::maximum, "gauges/peak_time", time_units(), "time of that sample");
    for (const Variable* variable : {&value, &time}) declare(*variable, {gauge_axis});
    out_.write(value.name, {}, peaks.values.data());
    out_.write(time.name, {}, peaks.times.data());
  }

  void copy(const Variable* variable, hsize_t member, hsize_t index, const Array& values) {
    if (variable == nullptr) return out_.write("time", {index}, values.data());
    const std::size_t rows = is_sampled(variable->role) ? values.size() / layout_.places_of(*variable) : 1;
    out_.write(variable->name, layout_.led_by(member, {index}), values.data(), rows);
  }

  NetcdfWriter out_;
  const ResultLayout& layout_;
  const CommonCase& setup_;
  const Catalogue& catalogue_;
  Block grid_;
  Checkpoint& checkpoint_;
  hsize_t members_;
};

}  // namespace

std::string publish(const std::filesystem::path& file, const ResultLayout& layout, Journal& journal,
                    Checkpoint& checkpoint, const GaugePeaks& peaks, const Summary& summary) {
  const std::vector<std::string> warnings = warnings_before_run(layout.setup, layout.catalogue, file);
  try {
    if (file.empty()) return Publisher(file, layout, checkpoint).write(journal, peaks, summary, warnings);
    Replacement replacement(file);
    Publisher(replacement.draft(), layout, checkpoint).write(journal, peaks, summary, warnings);
    replacement.commit();
    return "";
  } catch (const hdf5::Failure& failure) {
    throw cannot_write(file.empty() ? "the result to memory" : file, failure.error_number);
  }
}

}  // namespace slackwater
