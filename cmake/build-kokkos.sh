#!/usr/bin/env bash
# Builds the Kokkos of Debian's source archive into a cache, and prints its prefix.
# Debian's binary package is Serial only; its source package has every back end.
# Usage: build-kokkos.sh openmp|debug|cuda|hip COMPILER [ARCHITECTURE]
set -euo pipefail

variant=$1
compiler=$2
architecture=${3:-}
cache=${SLACKWATER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/slackwater}
source_dir=$cache/kokkos-source

# The source list is private and derived from the machine's own, so the system stays unchanged.
fetch_source() {
  if ! command -v apt-get >/dev/null; then
    echo "Kokkos was not found, and it is fetched only on Debian and its relatives." \
      "Install Kokkos 3.4 or later with a parallel back end, and set Kokkos_ROOT." >&2
    return 1
  fi
  local apt=$scratch/apt file
  mkdir -p "$apt"/{parts,lists/partial,cache/archives/partial} "$scratch/source"
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list; do
    [[ -f $file ]] && sed -n 's/^deb[[:space:]]/deb-src /p' "$file"
  done >"$apt/sources.list" || true
  for file in /etc/apt/sources.list.d/*.sources; do
    [[ -f $file ]] && sed 's/^Types:.*/Types: deb-src/' "$file" >"$apt/parts/${file##*/}"
  done
  local options=(-q -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/parts"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o Acquire::Retries=3)
  # Third-party repositories often have no sources: only the download has to succeed.
  apt-get "${options[@]}" update || true
  (cd "$apt" && apt-get "${options[@]}" source --download-only --tar-only libtrilinos-kokkos-dev)
  tar -xf "$apt"/trilinos_*.orig.tar.* -C "$scratch/source" --strip-components=3 \
    --wildcards --no-wildcards-match-slash '*/packages/kokkos'
  mv "$scratch/source" "$source_dir"
}

# Kokkos 3.4 predates CUDA 13, which dropped old architectures and changed two interfaces.
adapt_to_cuda_13() {
  local cuda=$1/core/src/Cuda
  sed -i 's/^default_arch=.*/default_arch="sm_80"/' "$1/bin/nvcc_wrapper"
  sed -i '0,/^#ifdef KOKKOS_ENABLE_CUDA/s//#if 0/' "$cuda/Kokkos_Cuda_Half.hpp"
  sed -i 's/cudaMemPrefetchAsync(ptr, bytes, space.cuda_device(),/cudaMemPrefetchAsync(ptr, bytes, cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}, 0,/' \
    "$cuda/Kokkos_CudaSpace.cpp"
}

has_openmp() {
  echo '#include <omp.h>
int main() { return omp_get_max_threads(); }' | "$compiler" -fopenmp -x c++ - -o /dev/null 2>/dev/null
}

# Kokkos 3.4 uses uint32_t without its header, which GCC 13 no longer brings in.
options=(-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 -DCMAKE_CXX_EXTENSIONS=OFF
  "-DCMAKE_CXX_FLAGS=${CXXFLAGS:-} -include cstdint" -DCMAKE_POSITION_INDEPENDENT_CODE=ON
  -DCMAKE_INSTALL_LIBDIR=lib -DKokkos_ENABLE_SERIAL=ON)
case $variant in
  debug) options+=(-DKokkos_ENABLE_DEBUG_BOUNDS_CHECK=ON) ;;
  hip) options+=(-DKokkos_ENABLE_HIP=ON "-DKokkos_ARCH_$architecture=ON") ;;
  cuda) options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON "-DKokkos_ARCH_$architecture=ON") ;;
esac
# Beside a GPU, OpenMP threads the host's work for an ensemble, and may be missing.
if [[ -z $architecture ]] || has_openmp; then options+=(-DKokkos_ENABLE_OPENMP=ON); fi
tag=$({ "$compiler" --version 2>/dev/null || true; echo "${options[@]}"; } | cksum | cut -d' ' -f1)
prefix=$cache/kokkos-$variant${architecture:+-$architecture}-$tag

build() {
  [[ -d $source_dir ]] || fetch_source
  cp -r "$source_dir" "$scratch/kokkos"
  if [[ $variant == cuda ]]; then
    if nvcc --version | grep -Eq 'release (1[3-9]|[2-9][0-9])'; then adapt_to_cuda_13 "$scratch/kokkos"; fi
    compiler=$scratch/kokkos/bin/nvcc_wrapper
  fi
  cmake -S "$scratch/kokkos" -B "$scratch/build" "-DCMAKE_CXX_COMPILER=$compiler" \
    "-DCMAKE_INSTALL_PREFIX=$prefix" "${options[@]}"
  cmake --build "$scratch/build" --parallel "$(getconf _NPROCESSORS_ONLN)"
  cmake --install "$scratch/build"
  touch "$prefix/complete"
}

mkdir -p "$cache"
if command -v flock >/dev/null; then
  exec 9>"$cache/lock"
  flock 9
fi
if [[ ! -e $prefix/complete ]]; then
  scratch=$(mktemp -d "$cache/scratch.XXXXXX")
  log=$cache/kokkos-$variant.log
  exec 8>&2
  trap '[[ -e $prefix/complete ]] || tail -n 30 "$log" >&8; rm -rf "$scratch"' EXIT
  echo "Building Kokkos ($variant) once, into $cache" >&2
  build >"$log" 2>&1
fi
echo "$prefix"
