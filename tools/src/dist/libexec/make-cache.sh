#!/bin/sh
# make-cache.sh JAR CACHE: records the classes that a training run loads, for a fast start.
# If that fails the cache is left empty, which means "run without one".
set -eu
work=$(mktemp -d "$2.XXXXXX")
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS

# Those of other builds are of no more use. A name is sprox-BUILD-JDK.aot.
name=${2##*/sprox-}
for old in "${2%/*}"/sprox-*.aot; do
  case ${old##*/} in "sprox-${name%%-*}-"*) ;; *) rm -f "$old" ;; esac
done

# Large enough to use threads and mapped memory. Half of the rows are one-hot, half hold decimals.
LC_ALL=C awk 'BEGIN {
  for (row = 0; row < 30000; row++) {
    printf "%d", row % 3 == 0 ? 1 : -1
    for (column = 1 + row % 3; column < 4000; column += 1 + int(200 * rand()))
      printf " %d:%s", column, row < 15000 ? "1" : "0." int(100000 * rand())
    printf "\n"
  }
}' | gzip -1 >"$work/rows.svm.gz"

# The JVM cannot cache classes of a module that was loaded late, so this run must use no vectors.
# Cached adapters are machine code for this CPU, and would crash an older one that shares the folder.
"$JAVA_HOME/bin/java" -XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC "-XX:AOTCacheOutput=$work/cache" \
  -XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching \
  -Dsprox.backend=scalar "-Dsprox.rehearsal=$work" -jar "$1" \
  train "$work/rows.svm.gz" --l1 1e-5 --l2 1e-3 --model "$work/model" >/dev/null 2>&1 ||
  : >"$work/cache"
touch "$work/cache"
mv -f "$work/cache" "$2"
