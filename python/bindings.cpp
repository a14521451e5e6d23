#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "core/api/models.hpp"
#include "core/input/duration.hpp"
#include "core/input/limits.hpp"
#include "core/input/table/dates.hpp"
#include "core/input/table/table.hpp"
#include "core/input/table/text.hpp"
#include "core/store/result_name.hpp"
#include "core/version.hpp"
#include "kernels/base/runtime.hpp"
#include "python/rasters.hpp"
#include "slackwater/slackwater.hpp"

namespace nb = nanobind;
using namespace slackwater;

namespace {

// Shared between the thread that runs and the one that watches.
struct Monitor {
  std::atomic<int> stop{0};
  std::atomic<double> share_done{0};
};

nb::tuple run_case(const Case& setup, const std::string& file, bool restart, bool fresh, Monitor& monitor) {
  std::vector<std::string> notices;
  Summary summary;
  {
    const nb::gil_scoped_release released;
    // Started here, Kokkos is never stopped: at exit, that would happen on another thread.
    start_runtime();
    summary = run(setup, {file, restart, &monitor.stop, [&](double share) { monitor.share_done = share; },
                          [&](const std::string& notice) { notices.push_back(notice); }, fresh});
  }
  return nb::make_tuple(summary.to_json(), nb::bytes(summary.image.data(), summary.image.size()), notices,
                        summary.warnings);
}

Table read_record(const std::filesystem::path& file, const std::string& name, std::size_t number) {
  TableOptions options;
  options.value = {name, number};
  options.timed = true;
  options.gaps = Gaps::interpolate;
  std::vector<std::string> warnings;
  return read_table(read_bytes(file, limits::table_bytes), file.string(), options, warnings);
}

// `stored` gives a variable's values as a flat array, or None. Returns no bytes if no recipe leads to `name`.
nb::bytes derive_variable(const std::string& model, const std::string& name, const nb::callable& stored) {
  const Catalogue& catalogue = catalogue_of(model);
  Snapshot snapshot(catalogue, [&](const Variable& variable) -> std::optional<Array> {
    const nb::object found = stored(variable.name);
    if (found.is_none()) return std::nullopt;
    const auto flat = nb::cast<nb::ndarray<const double, nb::ndim<1>, nb::c_contig>>(found);
    return Array(flat.data(), flat.data() + flat.size());
  });
  Array values;
  for (const Variable* variable : catalogue.with(Role::frame)) {
    if (variable->name == name && variable->is_default) values = snapshot.values(*variable);
  }
  return nb::bytes(values.data(), values.size() * sizeof(double));
}

}  // namespace

NB_MODULE(_core, module) {
  module.attr("version") = program_version;
  const nb::exception<Error> error(module, "Error");
  const nb::exception<InputError> input(module, "InputError",
                                        nb::make_tuple(error, nb::handle(PyExc_ValueError)));
  const nb::exception<ComputeError> compute(module, "ComputeError",
                                            nb::make_tuple(error, nb::handle(PyExc_RuntimeError)));
  const nb::exception<WriteError> write(module, "WriteError",
                                        nb::make_tuple(error, nb::handle(PyExc_OSError)));

  nb::class_<Case>(module, "Case")
      .def_static("from_file", &Case::from_file, nb::call_guard<nb::gil_scoped_release>())
      .def_static("from_json", &Case::from_json, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("resolved", &Case::resolved)
      .def_prop_ro("warnings", &Case::warnings)
      .def_prop_ro("result_file", &Case::result_file);
  nb::class_<Monitor>(module, "Monitor")
      .def(nb::init<>())
      .def("stop", [](Monitor& monitor) { monitor.stop = 1; })
      .def_prop_ro("share_done", [](const Monitor& monitor) { return monitor.share_done.load(); });
  nb::class_<Table>(module, "Table")
      .def_ro("keys", &Table::keys)
      .def_ro("values", &Table::values)
      .def_ro("dated", &Table::dated);
  module.def("run", &run_case);
  module.def("warnings_before_run", [](const Case& setup, const std::filesystem::path& file) {
    return warnings_before_run(setup.problem(), setup.problem().catalogue(), file);
  });
  module.def("parse_date",
             [](const std::string& text) { return parse_date(trim(text), DateOrder::year_first_only); });
  module.def("parse_duration", [](const std::string& text) { return parse_duration(trim(text)); });
  module.def("derive", &derive_variable);
  module.def("read_record", &read_record);
  bind_rasters(module);
}
