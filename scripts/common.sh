# Sourced by the checkout's scripts, which set $root first. Finds the JDK and wraps Maven.
. "$root/tools/src/dist/libexec/jdk.sh"
find_jdk javac

# Prints the home of a JDK 17, the oldest that the scoring jar runs on, or fails.
find_jdk17() {
  for jdk17 in "${JAVA17_HOME:-}" /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home; do
    if [ -x "$jdk17/bin/javac" ] && grep -qs '^JAVA_VERSION="17[."]' "$jdk17/release"; then
      echo "$jdk17"
      return
    fi
  done
  return 1
}

maven() {
  if ! command -v mvn >/dev/null; then
    echo "sprox: building needs Maven 3.8 or later: install it from https://maven.apache.org" >&2
    exit 1
  fi
  (cd "$root" && mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@" </dev/null 9>&-)
}

# quiet_maven ARGUMENTS: shows Maven's output, on standard error, only if the build fails.
quiet_maven() {
  maven_output=$(maven --quiet "$@" 2>&1) && return
  printf '%s\n' "$maven_output" >&2
  exit 1
}

# is_fresh STAMP MODULE...: whether the modules' main sources and poms are all older than STAMP.
# A folder's time shows deletions, and change times show files that were copied in with old dates.
is_fresh() (
  stamp=$1
  shift
  [ -e "$stamp" ] && cd "$root" || return 1
  for module; do
    shift
    set -- "$@" "$module/pom.xml" "$module/src"
  done
  [ -z "$(find pom.xml "$@" -path '*/src/test' -prune -o -cnewer "$stamp" -print -quit)" ]
)

# with_build_lock COMMAND...: runs it in a subshell once no other script is building.
with_build_lock() (
  mkdir -p "$root/target"
  lock=$root/target/build.lock
  if command -v flock >/dev/null; then
    exec 9>"$lock"
    flock 9
  else
    until ln -s "$$" "$lock.pid" 2>/dev/null; do
      if kill -0 "$(readlink "$lock.pid")" 2>/dev/null; then sleep 1; else rm -f "$lock.pid"; fi
    done
    trap 'rm -f "$lock.pid"' EXIT
  fi
  "$@"
)
