#include "python/rasters.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "core/input/document.hpp"
#include "core/plane/case/terrain.hpp"
#include "core/raster/local_file.hpp"
#include "core/raster/source.hpp"
#include "core/run/reader.hpp"
#include "slackwater/errors.hpp"

namespace nb = nanobind;

namespace slackwater {
namespace {

// Python's InputError becomes the solver's, to which the reader adds the key.
template <class Call>
auto in_python(const Call& call) {
  const nb::gil_scoped_acquire held;
  try {
    return call();
  } catch (const nb::python_error& error) {
    if (!error.matches(nb::module_::import_("slackwater._core").attr("InputError"))) throw;
    throw InputError(nb::str(error.value()).c_str());
  }
}

// Wraps a `Source` of slackwater/header.py.
class PythonSource : public RasterSource {
 public:
  explicit PythonSource(nb::object source) : source_(std::move(source)) {}
  ~PythonSource() override {
    const nb::gil_scoped_acquire held;
    source_.reset();
  }

  RasterHeader header() const override {
    return in_python([&] {
      const nb::object given = source_.attr("header");
      RasterHeader header{nb::cast<std::int64_t>(given.attr("columns")),
                          nb::cast<std::int64_t>(given.attr("rows")),
                          nb::cast<std::optional<std::array<double, 6>>>(given.attr("transform")),
                          nb::cast<std::string>(given.attr("crs")),
                          {}};
      for (const nb::handle band : given.attr("bands")) {
        header.bands.push_back({nb::cast<std::string>(band.attr("unit")),
                                nb::cast<double>(band.attr("scale")), nb::cast<double>(band.attr("offset")),
                                nb::cast<std::optional<double>>(band.attr("nodata"))});
      }
      return header;
    });
  }

  std::vector<double> read(int band, const Window& window) const override {
    return in_python([&] {
      const auto cells = nb::cast<nb::ndarray<const double, nb::c_contig>>(
          source_.attr("read")(band, window.column, window.row, window.columns, window.rows));
      return std::vector<double>(cells.data(), cells.data() + cells.size());
    });
  }

 private:
  nb::object source_;
};

// Imported at each use, so that nothing of Python's outlives the interpreter.
nb::module_ raster_files() { return nb::module_::import_("slackwater.raster_files"); }

std::shared_ptr<const RasterSource> open_with_rasterio(const std::filesystem::path& file,
                                                       const std::string& driver) {
  return in_python([&]() -> std::shared_ptr<const RasterSource> {
    const nb::object source = raster_files().attr("open_file")(file, driver, sidecars_of(file));
    return source.is_none() ? nullptr : std::make_shared<PythonSource>(source);
  });
}

std::string wkt_from_rasterio(int code) {
  return in_python([&] { return nb::cast<std::string>(raster_files().attr("wkt_of_epsg")(code)); });
}

// While `call` runs, a case reads each source under its name.
nb::object with_rasters(const nb::dict& sources, const nb::callable& call) {
  std::vector<std::unique_ptr<NamedRaster>> named;
  for (const auto& [name, source] : sources) {
    named.push_back(std::make_unique<NamedRaster>(nb::cast<std::string>(name),
                                                  std::make_shared<PythonSource>(nb::borrow(source))));
  }
  return call();
}

// A case after its overrides, and before any check of its keys. `source` is its text, or its path.
std::string document_of(const nb::object& source, const std::vector<std::string>& overrides) {
  const bool is_text = nb::isinstance<nb::str>(source);
  const std::filesystem::path file = is_text ? "the case" : nb::cast<std::filesystem::path>(source);
  Json document =
      parse_document(is_text ? nb::cast<std::string>(source) : CaseText::of_file(file).text, file.string());
  Node(document, "").keys();
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  return to_text(document);
}

// The cells on which the fields of a domain are given.
nb::tuple grid_of(const std::string& domain, const std::filesystem::path& folder) {
  Json document = parse_document(domain, "domain");
  plane::PlaneProblem problem;
  Values values(problem, folder);
  plane::Terrain terrain(problem, values);
  terrain.read_domain(Node(document, "domain"));
  const Grid& grid = terrain.fine();
  return nb::make_tuple(grid.rows, grid.columns, grid.west_edge, grid.north_edge, grid.cell_width);
}

}  // namespace

void bind_rasters(nb::module_& module) {
  set_raster_reader({open_with_rasterio, wkt_from_rasterio});
  module.attr("most_block_cells") = raster_limits::block_cells;
  module.def("with_rasters", &with_rasters);
  module.def("document_of", &document_of);
  module.def("grid_of", &grid_of);
}

}  // namespace slackwater
