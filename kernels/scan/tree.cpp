#include "kernels/scan/tree.hpp"

#include "kernels/grid/launch.hpp"

namespace slackwater {
namespace {

constexpr int fan_in = 32;

// Levels lie one after another, leaves first.
struct Level {
  int offset, nodes;

  SLACKWATER_INLINE Level parent() const { return {offset + nodes, (nodes + fan_in - 1) / fan_in}; }
};

// The children of one node.
struct Family {
  std::int64_t first, end, parent;

  SLACKWATER_INLINE Family(const Batch& batch, int slot, Level level, int group) {
    const std::int64_t origin = std::int64_t{slot} * batch.tree_size + level.offset;
    first = origin + std::int64_t{group} * fan_in;
    end = first + fan_in < origin + level.nodes ? first + fan_in : origin + level.nodes;
    parent = origin + level.nodes + group;
  }

  SLACKWATER_INLINE TwoPort<double> joined(const Batch& batch) const {
    TwoPort<double> whole = batch.ports(first);
    for (std::int64_t child = first + 1; child < end; ++child) whole = join(whole, batch.ports(child));
    return whole;
  }

  SLACKWATER_INLINE void distribute(const Batch& batch, Waves<double> arriving) const {
    // Going east, a child's slot holds what arrives from the west as source + reflection * its reply.
    double source = arriving.eastward;
    double reflection = 0;
    for (std::int64_t child = first; child < end; ++child) {
      batch.arrivals(child) = {source, reflection};
      const TwoPort<double> port = batch.ports(child);
      const double pass = port.pass_east / (1 - reflection * port.reflect_west);
      source = port.source_east + pass * (source + reflection * port.source_west);
      reflection = port.reflect_east + pass * reflection * port.pass_west;
    }
    double westward = arriving.westward;
    for (std::int64_t child = end - 1; child >= first; --child) {
      source = batch.arrivals(child).eastward;
      reflection = batch.arrivals(child).westward;
      const TwoPort<double> port = batch.ports(child);
      const double passed = port.pass_west * westward + port.source_west;
      const double eastward = (source + reflection * passed) / (1 - reflection * port.reflect_west);
      batch.arrivals(child) = {eastward, westward};
      westward = passed + port.reflect_west * eastward;
    }
  }
};

struct Ascend {
  static constexpr const char* name = "scan_ascend";
  Level level;

  SLACKWATER_INLINE void run(const Batch& batch, int slot, int group) const {
    if (!batch.plans(slot).implicit) return;
    const Family family(batch, slot, level, group);
    batch.ports(family.parent) = family.joined(batch);
  }
};

struct Descend {
  static constexpr const char* name = "scan_descend";
  Level level;

  SLACKWATER_INLINE void run(const Batch& batch, int slot, int group) const {
    if (!batch.plans(slot).implicit) return;
    const Family family(batch, slot, level, group);
    Waves<double> arriving{0, 0};  // other ends are already inside the end cells' equations
    if (level.nodes > fan_in) {
      arriving = batch.arrivals(family.parent);
    } else if (batch.periodic()) {
      arriving = close_loop(family.joined(batch));
    }
    family.distribute(batch, arriving);
  }
};

void solve_from(const Batch& batch, Level level) {
  if (level.nodes > fan_in) {
    for_each_plan(batch, level.parent().nodes, Ascend{level});
    solve_from(batch, level.parent());
  }
  for_each_plan(batch, level.parent().nodes, Descend{level});
}

}  // namespace

int tree_size(int segments) {
  Level level{0, segments};
  while (level.nodes > fan_in) level = level.parent();
  return level.offset + level.nodes;
}

void solve_tree(const Batch& batch) { solve_from(batch, {0, batch.layout.segments}); }

}  // namespace slackwater
