# shellcheck shell=bash
# Source this, then call use_jdk. Written for bash 3.2, which is what macOS has.

PNMIMO_MIN_JAVA=25

# Prints the feature version of the Java in a folder, or nothing.
java_version() {
    [ -x "$1/bin/java" ] && [ -r "$1/release" ] && sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

# Whether a folder holds a Java that is new enough, and has the given tool.
java_suits() {
    local version
    version=$(java_version "$1") && [ "${version:-0}" -ge "$PNMIMO_MIN_JAVA" ] && [ -x "$1/bin/$2" ]
}

# Prints the home of the first Java that suits: JAVA_HOME, the one on the PATH, then the usual places.
find_jdk() {
    local tool=$1 on_path home
    on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || on_path=
    for home in "${JAVA_HOME:-}" "${on_path%/bin/java}" \
        /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* /usr/local/*jdk* \
        {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
        {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        /home/linuxbrew/.linuxbrew/opt/openjdk*/libexec \
        "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* \
        "${HOME:-}"/{.jdks,.gradle/jdks,.asdf/installs/java,.local/share/mise/installs/java}/*; do
        if [ -n "$home" ] && java_suits "$home" "$tool"; then
            (CDPATH='' cd -- "$home" && pwd)
            return
        fi
    done
    # The java on the PATH may be a version manager's shim, which only Java itself can see through.
    home=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p')
    java_suits "$home" "$tool" && printf '%s\n' "$home"
}

# Exports JAVA_HOME, or exits with advice. `use_jdk java` also accepts a runtime without a compiler.
use_jdk() {
    if ! JAVA_HOME=$(find_jdk "${1:-javac}"); then
        cat >&2 <<ADVICE
pnmimo: found no JDK $PNMIMO_MIN_JAVA or later. Install one, or point JAVA_HOME at one:
  Debian 13, Ubuntu   sudo apt install openjdk-$PNMIMO_MIN_JAVA-jdk
  Fedora              sudo dnf install java-$PNMIMO_MIN_JAVA-openjdk-devel
  macOS               brew install openjdk
  any system          https://adoptium.net
ADVICE
        exit 1
    fi
    export JAVA_HOME
}
