# shellcheck shell=bash
# For the scripts in ci/. Source this, and set `scratch` to a temporary folder.

check() {
    local fact=$1
    shift
    if "$@"; then echo "ok: $fact"; else echo "FAILED: $fact" >&2 && exit 1; fi
}

prints() {
    local pattern=$1 output
    shift
    output=$("$@" 2>"${scratch:?}/stderr") && [[ $output =~ $pattern ]] && return
    echo "$output" | cat - "$scratch/stderr" >&2
    return 1
}

exits_with() {
    local expected=$1 status=0
    shift
    "$@" >/dev/null 2>&1 || status=$?
    [ "$status" = "$expected" ]
}

# Whether the last command of `prints` wrote nothing to standard error.
was_quiet() {
    ! grep '' "$scratch/stderr" >&2
}
