# shellcheck shell=bash
# The JDK's class-data archive, which about halves a short command. Source this after use_jdk. Unlike its newer
# ahead-of-time cache, one archive serves runs with and without the Vector API.

# Sets `cache` to the cache's file for a jar, or to nothing if the user wants none. The file need not exist.
name_cache() {
    local folder=${PNMIMO_CACHE-${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}/pnmimo} identity
    cache=
    case $folder in
        '' | off | /pnmimo) return ;;
        /*) ;;
        *) folder=$PWD/$folder ;;
    esac
    # The JVM would take the name for a list, or for a pattern.
    case $folder in *[:%]*) return ;; esac
    # Any other jar or Java gets another name. The JVM would pass over a stale cache for ever.
    identity=$({ echo "$1 $JAVA_HOME" && date -r "$1" +%s && cat "$1" "$JAVA_HOME/release"; } 2>&1 | cksum)
    cache=$folder/${identity// /-}.jsa
}

# Makes the cache in the background, silently and at most once an hour. It takes the jar, a capture to learn from,
# and the JVM's flags.
make_cache_later() {
    local work=$cache.work
    find "$work" -prune -mmin +60 -exec rm -rf {} + 2>/dev/null || true
    (umask 077 && mkdir -p "${cache%/*}" && mkdir "$work") 2>/dev/null || return 0
    (make_cache "$work" "$@" </dev/null >/dev/null 2>&1 &)
}

make_cache() {
    local work=$1 jar=$2 sample=$3 descriptor
    shift 3
    # A caller may be waiting for the end of a pipe that it passed down.
    for descriptor in /dev/fd/*; do
        descriptor=${descriptor##*/}
        if [ "$descriptor" -gt 2 ] && [ "$descriptor" -lt 255 ]; then eval "exec $descriptor>&-"; fi
    done
    unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
    cd "$work" || return
    local java=(nice "$JAVA_HOME/bin/java" "$@")
    "${java[@]}" -XX:DumpLoadedClassList=classes -jar "$jar" detect "$sample" --out decisions.npz || return
    "${java[@]}" -Xshare:dump -XX:SharedClassListFile=classes -XX:SharedArchiveFile=new.jsa -cp "$jar" || return
    # It appears whole, and stays whole if the power fails.
    sync new.jsa || true
    mv new.jsa ../"${cache##*/}" && cd .. && rm -rf "${work##*/}" || return
    # The newest few stay. The names are ours, and hold no odd character.
    # shellcheck disable=SC2012
    ls -t [0-9]*-[0-9]*.jsa | tail -n +5 | xargs rm -f
}
