# shellcheck shell=bash
# Installs those of some packages that are missing. It fails on a system that is not Debian's kin.
install_on_debian() {
  command -v dpkg >/dev/null || return 1
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq && "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}
