#!/bin/sh
# Runs das.jar, building it first if it is missing or older than its sources.
# DAS_JAVA_OPTS holds options for the JVM. Nothing but the command's own output goes to stdout.
set -eu

fail() {
  printf 'das: %s\n' "$1" >&2
  exit 1
}

script=$0
while [ -L "$script" ]; do
  target=$(readlink -- "$script")
  case $target in
    /*) script=$target ;;
    *) script=$(dirname -- "$script")/$target ;;
  esac
done
home=$(CDPATH='' cd -P -- "$(dirname -- "$script")" && pwd -P)
built=$home/das-service/target
jar=$built/das.jar
# Dated when the last complete build began, so neither a cut-off build nor an edit during one is missed.
stamp=$built/das.built

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null 2>&1 ||
  fail "Java was not found${JAVA_HOME:+ in JAVA_HOME, $JAVA_HOME}. Install a JDK, version 17 or later."

is_current() {
  [ -f "$jar" ] && [ ! -f "$stamp.partial" ] || return 1
  since=$jar
  [ ! -f "$stamp" ] || [ -n "$(find "$jar" -newer "$stamp.done")" ] || since=$stamp
  [ -z "$(cd "$home" && find pom.xml config/company.yaml config/service.yaml config/schema das-*/pom.xml das-*/src/main -newer "$since" | head -n 1)" ]
}

build() {
  version=$("${java}c" -version 2>&1) ||
    fail "Building needs a JDK, version 17 or later, and ${java}c was not found."
  major=$(printf '%s\n' "$version" | sed -n 's/^javac \([0-9]*\).*/\1/p')
  [ "${major:-17}" -ge 17 ] || fail "Building needs a JDK of version 17 or later, not $version."
  command -v mvn >/dev/null 2>&1 || fail "Building needs Maven, and mvn was not found. Install Maven 3.8 or later."
  mkdir -p "$built" && : >"$stamp.partial" || fail "Cannot build, because $built is not writable."
  echo "das: building; the first time takes a minute or two" >&2
  (cd "$home" && mvn -B -q -Dmaven.test.skip=true -pl das-service -am package) >&2 </dev/null ||
    fail "The build failed."
  mv -f "$stamp.partial" "$stamp"
  : >"$stamp.done"
}

if ! is_current; then
  # Two commands started at once share one build where flock exists.
  if command -v flock >/dev/null 2>&1; then
    { flock 9 && { is_current || build 9<&-; }; } 9<"$home/pom.xml"
  else
    build
  fi
fi

# Under an ASCII locale Java cannot read other characters in arguments and file names.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968 | US-ASCII | ASCII) export LC_ALL=C.UTF-8 ;;
esac

terminal=false
[ ! -t 2 ] || terminal=true
set -f
# shellcheck disable=SC2086
exec "$java" -Ddas.terminal=$terminal ${DAS_JAVA_OPTS:-} -jar "$jar" "$@"
