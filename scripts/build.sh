# shellcheck shell=bash
# Source this and jdk.sh, call use_jdk, then `jar=$(command_jar CHECKOUT)`.

require_maven() {
    if ! command -v mvn >/dev/null; then
        echo "pnmimo: building needs Maven 3.8 or later: sudo apt install maven, or brew install maven" >&2
        exit 1
    fi
}

# Maven itself runs too briefly to gain from the optimising compiler.
maven() {
    require_maven
    MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}" mvn --batch-mode --no-transfer-progress "$@"
}

# Covers the names and contents of all that goes into the jar, so that a deleted file counts as a change.
source_fingerprint() (
    cd "$1" && find pom.xml src/main src/build -type f ! -name '.*' -exec cksum {} + | LC_ALL=C sort | cksum | tr ' ' -
)

# Prints the path of the command's jar, after building it if need be. Each state of the source has a jar of its own,
# which appears whole and never changes, so that a rebuild cannot disturb a running command.
command_jar() {
    local jar=$1/lib/pnmimo.jar # where the archive has it
    if [ -f "$1/pom.xml" ]; then
        jar=$1/target/launcher/pnmimo-$(source_fingerprint "$1").jar
        [ -f "$jar" ] || build_command_jar "$1" "$jar" >&2 || return 1
    fi
    printf '%s\n' "$jar"
}

build_command_jar() (
    checkout=$1 jar=$2 folder=${2%/*}
    require_maven
    mkdir -p "$folder" && exec 9>"$folder/lock" || exit 1
    # The lock only saves work. Without flock, as on macOS, each launch builds in its own folder.
    if command -v flock >/dev/null; then flock 9; fi
    [ -f "$jar" ] && exit 0

    if [ -t 2 ]; then echo "pnmimo: building, which happens once for each change of the source"; fi
    work=$(mktemp -d "$folder/build.XXXXXX") || exit 1
    trap 'rm -rf "$work"' EXIT
    # These are meant for the command: a small heap would break the build.
    unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
    # Goals, not the package phase, which would fetch the plug-ins for tests and Javadoc.
    if ! (cd "$checkout" && maven --quiet -DcommandOnly "-Dpnmimo.target=$work" compile \
        org.apache.maven.plugins:maven-jar-plugin:jar \
        org.apache.maven.plugins:maven-shade-plugin:shade@command \
        org.codehaus.mojo:exec-maven-plugin:exec@upgrade-class-files) </dev/null >"$work/log" 2>&1 9>&-; then
        cat "$work/log"
        echo "pnmimo: the build failed"
        exit 1
    fi
    grep -o 'pnmimo: building without.*' "$work/log" || true
    mv "$work"/pnmimo-*-command.jar "$jar" || exit 1
    # The newest few stay, for commands that still run. The names are ours, and hold no odd character.
    # shellcheck disable=SC2012
    cd "$folder" && ls -t pnmimo-*.jar | tail -n +9 | xargs rm -f
)
