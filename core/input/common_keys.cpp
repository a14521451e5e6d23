#include "core/input/common_keys.hpp"

#include <fmt/format.h>

#include "core/input/limits.hpp"
#include "core/input/parameters.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

// A positive length of time that fits into the run at most `most` times.
double read_interval(const Node& node, const Timing& time, double most, const char* what) {
  const double interval = read_duration(node);
  const double count = (time.end - time.start) / interval;
  if (count > most)
    throw node.error(fmt::format("this makes {:.15g} {}, and the limit is {:.15g}. Make it longer.",
                                 std::ceil(count), what, std::floor(most)));
  if (interval < 1e-14 * std::max(std::abs(time.start), std::abs(time.end))) {
    throw node.error("this is lost in the round-off of the time. Make it longer, or start nearer to 0.");
  }
  return interval;
}

void read_start(const Node& node, Timing& time) {
  if (node.json().is_string()) {
    if (const auto start = parse_moment(trim(node.text()), DateOrder::year_first_only)) {
      time.epoch = start->seconds();
      time.zone = start->zone;
    }
  }
  time.start = read_moment(node, time);
}

void read_end_time(const Node& node, Timing& time) {
  time.end = read_moment(node, time);
  if (time.end - time.start > 1e-11 * std::abs(time.start) + 1 / limits::magnitude) return;
  throw node.error(fmt::format("this must be later than time.start, which is {}.",
                               time.epoch ? format_date(*time.epoch) : fmt::format("{}", time.start)));
}

void read_cfl(const Node& node, CommonCase& setup) {
  const double cfl = setup.time.cfl = node.positive();
  if (cfl > 1)
    throw node.error(
        "no scheme is stable above 1. For larger steps use imex2, with time.tolerance or time.max_courant.");
  if (cfl <= setup.stepping.stable_cfl || setup.time.fixed_step) return;
  setup.warnings.push_back(fmt::format(
      "time.cfl: {} is above {}, the stable limit of {}. Ripples can grow and spoil the result. Lower it, "
      "or remove the key.",
      cfl, setup.stepping.stable_cfl, setup.stepping.name));
}

std::vector<Key> time_keys(CommonCase& setup) {
  Timing& time = setup.time;
  return {
      Key("time", "{}").required(),
      Key("time.start", "moment", "Seconds, a duration such as 24h, or a date, at which t is then 0.")
          .by_default(0)
          .fingerprinted_by_value()
          .read([&](const Node& node) { read_start(node, time); }),
      Key("time.end", "moment", "Seconds, a duration such as 24h, or a date.")
          .required()
          .may_change_at_restart()
          .read([&](const Node& node) { read_end_time(node, time); }),
      Key("time.step", "duration", "A fixed step, overriding every limit.")
          .fingerprinted_by_value()
          .read(
              [&](const Node& node) { time.fixed_step = read_interval(node, time, limits::steps, "steps"); }),
      Key("time.cfl", R"({"type": "number", "exclusiveMinimum": 0, "maximum": 1})",
          "Courant number of the explicit part: 0.5 for the paper's schemes, 0.8 for exex2 and imex2.")
          .otherwise([&](const Node& /*section*/) {
            time.cfl_given = false;
            return setup.stepping.default_cfl;
          })
          .fingerprinted_by_value()
          .read([&](const Node& node) { read_cfl(node, setup); }),
      Key("time.max_courant", "positive", "Bounds the Courant number of gravity waves.")
          .fingerprinted_by_value()
          .read([&](const Node& node) { time.max_courant = node.positive(); }),
      Key("time.max_step", "duration", "Seconds, or a duration such as 10min.")
          .fingerprinted_by_value()
          .read([&](const Node& node) { time.max_step = read_interval(node, time, limits::steps, "steps"); }),
      Key("time.relative_tolerance", "positive",
          "Caps the tolerance at this share of the level's motion. By default 0.001, or none if the case "
          "sets tolerance.")
          .otherwise([](const Node& section) { return section.has("tolerance") ? Json() : Json(1e-3); })
          .fingerprinted_by_value()
          .read([&](const Node& node) { time.relative_tolerance = node.positive(); }),
      Key("time.tolerance", "positive", "Metres of level per step.")
          .by_default(Timing().tolerance)
          .fingerprinted_by_value()
          .read([&](const Node& node) { time.tolerance = node.positive(); })};
}

void set_frames(std::set<double> times, CommonCase& setup) {
  times.insert({setup.time.start, setup.time.end});
  setup.output.frame_times.assign(times.begin(), times.end());
}

std::set<double> read_frame_interval(const Node& node, const Timing& time) {
  const double interval = read_interval(node, time, limits::frames, "frames");
  const double count = (time.end - time.start) / interval;
  std::set<double> times;
  for (int i = 1; i < count * (1 - 1e-12); ++i) times.insert(times.end(), time.start + i * interval);
  return times;
}

std::set<double> read_frame_times(const Node& list, const Timing& time) {
  if (static_cast<double>(list.list_size()) > limits::frames)
    throw list.error(fmt::format("the limit is {:.0f} frames.", limits::frames));
  std::set<double> times;
  for (std::size_t i = 0; i < list.list_size(); ++i) {
    const double moment = read_moment(list.item(i), time);
    if (moment < time.start || moment > time.end) {
      throw list.item(i).error(
          fmt::format("this is outside the run, which is {:.10g} to {:.10g}. Remove it, or move time.end.",
                      time.start, time.end));
    }
    times.insert(moment);
  }
  return times;
}

void read_result_name(const Node& node, const Values& values, Output& output) {
  if (node.text().empty()) throw node.error("this must name a file.");
  output.file = values.folder() / node.text();
}

void read_field_names(const Node& list, const std::vector<std::string>& choices, Output& output) {
  if (list.list_size() == 0) throw list.error("name at least one field, or remove this key.");
  for (std::size_t i = 0; i < list.list_size(); ++i)
    output.fields.insert(choices[list.item(i).choice(choices)]);
}

void read_gauge_interval(const Node& node, CommonCase& setup) {
  const auto gauges = static_cast<double>(
      std::max<std::size_t>(setup.output.gauges.size() + setup.output.sections.size(), 1));
  setup.output.gauge_interval =
      setup.output.gauge_interval_given
          ? read_interval(node, setup.time, limits::gauge_samples / gauges, "samples")
          : node.number();
}

std::vector<Key> output_keys(CommonCase& setup, const Values& values, const FieldChoices& fields) {
  const Timing& time = setup.time;
  Output& output = setup.output;
  const Json list_of_fields{{"type", "array"}, {"minItems", 1}, {"items", {{"enum", fields.all}}}};
  return {Key("output", "{}").by_default(Json::object()).read([&](const Node& node) {
            node.one_of({"times", "interval"});
            set_frames({}, setup);
          }),
          Key("output.file", R"({"type": "string"})",
              "The result. By default, the case's name in the current folder, with .h5 for a line and .nc "
              "for a plane.")
              .may_change_at_restart()
              .read([&](const Node& node) { read_result_name(node, values, output); }),
          Key("output.times", R"({"type": "array", "items": {"$ref": "#/definitions/moment"}})",
              "Frames besides the first and last.")
              .may_change_at_restart()
              .read([&](const Node& node) { set_frames(read_frame_times(node, time), setup); }),
          Key("output.interval", "duration", "Between frames: seconds, or a duration such as 1h.")
              .may_change_at_restart()
              .read([&](const Node& node) { set_frames(read_frame_interval(node, time), setup); }),
          Key("output.fields", list_of_fields.dump(), "What a frame holds.")
              .by_default(fields.by_default)
              .fingerprinted_by_value()
              .read([&output, all = fields.all](const Node& node) { read_field_names(node, all, output); }),
          // A restart keeps the checkpoint's interval, and refuses another that the case gives.
          Key("output.gauge_interval", "duration", "Between samples. By default, a thousandth of the run.")
              .otherwise([&](const Node& /*section*/) {
                output.gauge_interval_given = false;
                return (time.end - time.start) / 1000;
              })
              .may_change_at_restart()
              .read([&](const Node& node) { read_gauge_interval(node, setup); }),
          Key("output.checkpoint_interval", "duration",
              "In simulated time. By default, every ten minutes of wall time.")
              .may_change_at_restart()
              .read([&](const Node& node) {
                output.checkpoint_interval = read_interval(node, time, limits::steps, "checkpoints");
              })};
}

}  // namespace

std::vector<Key> common_keys(CommonCase& setup, Values& values, const FieldChoices& fields) {
  const auto require_text = [](const Node& node) { node.text(); };
  std::vector<Key> keys{Key("$schema", R"({"type": "string"})", "Where an editor finds this schema.")
                            .may_change_at_restart()
                            .read(require_text),
                        Key("description", R"({"type": "string"})", "Free text, kept in the result.")
                            .may_change_at_restart()
                            .read(require_text),
                        Key("gravity", "positive", "In m/s2.")
                            .by_default(CommonCase().gravity)
                            .fingerprinted_by_value()
                            .read([&](const Node& node) { setup.gravity = node.positive(); })};
  for (const auto& rows :
       {time_keys(setup), output_keys(setup, values, fields), parameter_keys(setup, values)})
    keys.insert(keys.end(), rows.begin(), rows.end());
  return keys;
}

void add_gauge(CommonCase& setup, const std::string& name, const Node& gauge) {
  if (name.empty() || name.find('\0') != std::string::npos)
    throw gauge.error("a gauge needs a name, without the character 0.");
  setup.output.gauges.push_back(name);
}

}  // namespace slackwater
