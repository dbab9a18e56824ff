# shellcheck shell=bash
# The launcher's one-time work. It sources this file in a subshell, with its variables set.

# Of several launchers started at once, one does the work and the others find it done.
lock() {
  umask 022
  mkdir -p "$lib/cache" && exec 9>"$lib/cache/lock" || return
  if command -v flock >/dev/null; then flock 9; fi
}

# The jar that runs is a copy, so that a later build cannot change it under a running server.
build_jar() {
  lock || fail "cannot build, because $lib is not writable"
  is_outdated "$jar" || return 0
  if is_outdated "$home/target/zoneferry.jar"; then
    command -v mvn >/dev/null || fail "building needs Maven, and mvn is not on the PATH"
    echo "zoneferry: building, which takes a minute the first time"
    (cd "$home" && mvn -B -q -Dquick -Dmaven.test.skip package) 9>&- || fail "the build failed"
  fi
  cp "$home/target/zoneferry.jar" "$jar.$$" && mv "$jar.$$" "$jar"
}

run_java() {
  "$java" "${tuning[@]}" "${quiet[@]}" -cp "$jar" "$@" 9>&-
}

before_the_commands() {
  local line
  while read -r line && [[ $line != *'Rehearsal$Commands'* ]]; do echo "$line"; done
}

archive() {
  run_java -Xshare:dump "-XX:SharedClassListFile=$cache/$1.txt" "-XX:SharedArchiveFile=$cache/draft.jsa" &&
    mv "$cache/draft.jsa" "$cache/$1.jsa"
}

# Unpacks the native libraries, and archives the classes that a rehearsal loads: a server's alone,
# since it keeps them in memory, and all for the other commands. The archives come last, so where
# one exists the libraries are known to load. A failure is not tried again.
make_cache() {
  lock || return
  cache_fits && return
  rm -rf "$cache" && mkdir "$cache" || return
  unset JDK_JAVA_OPTIONS JAVA_TOOL_OPTIONS
  # Java has had this flag since 17.0.9.
  run_java -XX:TrimNativeHeapInterval=1000 -version &>/dev/null && touch "$cache/can-trim"
  {
    run_java org.zoneferry.tuning.NativeLibraries "$cache" &&
      run_java "${natives[@]}" -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$cache/commands.txt" \
        org.zoneferry.cli.Rehearsed &&
      before_the_commands <"$cache/commands.txt" >"$cache/serve.txt" &&
      archive serve && archive commands
  } >"$cache/log" 2>&1 || echo "zoneferry: running without a start-up cache; $cache/log says why"
  touch -r "$jar" "$cache/jar-age"
  touch -r "$real_java" "$cache/java-age"
  echo "$jar ${tuning[*]}" >"$cache/made-for"
}
