#include "core/plane/case/patchwork.hpp"

#include <fmt/format.h>

#include "core/input/limits.hpp"

namespace slackwater::plane {

std::int64_t Patchwork::add(int source, const CellRuns& cells) {
  split_of_cell_.resize(bed_.size());
  std::vector<std::int32_t> split(splits_.size());  // 0 until a patch has a part in these cells
  std::int64_t inside = 0;
  for_each_own(cells, spread_, [&](std::int64_t index) {
    if (std::isnan(bed_[index])) return;
    ++inside;
    std::int32_t& patch = split_of_cell_[index];
    if (split[patch] == 0) {
      split[patch] = static_cast<std::int32_t>(splits_.size());
      splits_.push_back({patch, source});
    }
    patch = split[patch];
  });
  return spread_.total(inside);
}

std::vector<int> Patchwork::sources_of(std::int32_t patch) const {
  std::vector<int> sources;
  for (; patch != 0; patch = splits_[patch].parent) sources.push_back(splits_[patch].source);
  return sources;
}

std::map<std::vector<int>, std::int64_t> Patchwork::first_cells(
    const std::map<std::int32_t, std::int64_t>& own) const {
  // Each record is a first cell, a number of sources, and those.
  std::vector<std::int64_t> records;
  for (const auto& [patch, cell] : own) {
    const std::vector<int> sources = sources_of(patch);
    records.insert(records.end(), {cell, static_cast<std::int64_t>(sources.size())});
    records.insert(records.end(), sources.begin(), sources.end());
  }
  records = spread_.concatenated(records);
  std::map<std::vector<int>, std::int64_t> all;
  for (auto record = records.begin(); record != records.end(); record += 2 + record[1]) {
    std::int64_t& first = all.try_emplace({record + 2, record + 2 + record[1]}, record[0]).first->second;
    first = std::min(first, record[0]);
  }
  return all;
}

void Patchwork::finish(const Node& sources, PlaneProblem& problem) {
  if (problem.sources.empty()) return;
  const auto require_few = [&](std::size_t patches) {
    if (patches <= limits::patches) return;
    throw sources.error(
        fmt::format("these overlap in more than {} different ways, which is the limit. Merge some, or let "
                    "fewer of their regions overlap.",
                    limits::patches));
  };
  std::map<std::int32_t, std::int64_t> own;
  for (std::int64_t index = 0; index < spread_.own().cells(); ++index) {
    if (std::isnan(bed_[index]) || own.count(split_of_cell_[index]) > 0) continue;
    own[split_of_cell_[index]] = spread_.cell_at(index);
    require_few(own.size());
  }
  const std::map<std::vector<int>, std::int64_t> all = first_cells(own);
  require_few(all.size());

  Setup& setup = problem.setup;
  std::map<std::int64_t, const std::vector<int>*> in_order;
  for (const auto& [feeding, cell] : all) in_order[cell] = &feeding;
  std::map<std::int64_t, int> number_from;  // by first cell
  for (const auto& [cell, feeding] : in_order) {
    for (const int source : *feeding) problem.sources[source].patches.push_back(setup.patches);
    number_from[cell] = setup.patches++;
  }
  if (setup.patches <= 1) return;
  std::vector<std::uint16_t> number(splits_.size());
  for (const auto& [patch, cell] : own)
    number[patch] = static_cast<std::uint16_t>(number_from.at(all.at(sources_of(patch))));
  setup.patch_of_cell.resize(bed_.size());
  for (std::size_t index = 0; index < bed_.size(); ++index)
    setup.patch_of_cell[index] = std::isnan(bed_[index]) ? 0 : number[split_of_cell_[index]];
}

}  // namespace slackwater::plane
