#!/usr/bin/env bash
# Installs what the tests need and is missing: from conda-forge where there is micromamba, and from Debian.
set -euo pipefail

packages=(ldc gcc libc6-dev qemu-system-arm qemu-system-x86 clang-19 lld-19 llvm-19
  stm32flash openocd ser2net srecord grub-pc-bin grub-common ovmf xorriso mtools lcov gdb-multiarch dub make git)

data=${DMETAL_DATA_DIR:-${XDG_DATA_HOME:-$HOME/.local/share}/dmetal}
own_tools=$data/test-tools
if command -v micromamba >/dev/null && ! command -v actionlint >/dev/null && [ ! -x "$own_tools/bin/actionlint" ]; then
  rm -rf "$own_tools"
  micromamba create --yes --quiet --prefix "$own_tools" --override-channels --channel conda-forge actionlint
fi

renode=$data/tools/renode
if command -v micromamba >/dev/null && ! command -v renode >/dev/null && [ -z "${DMETAL_RENODE:-}" ] && [ ! -e "$renode" ]; then
  # dmetal takes the folder for a whole Renode, so it gets its name last.
  rm -rf "$renode.partial"
  micromamba create --yes --quiet --prefix "$renode.partial" --override-channels --channel conda-forge renode-cli
  mv "$renode.partial" "$renode"
fi

if ! command -v apt-get >/dev/null; then
  echo "No apt-get here. The tests need your system's equivalents of: ${packages[*]}" >&2
  exit 0
fi

missing=()
for package in "${packages[@]}"; do
  status=$(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null || true)
  [ "$status" = installed ] || missing+=("$package")
done
[ "${#missing[@]}" -gt 0 ] || exit 0

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${missing[@]}"
