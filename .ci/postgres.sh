# shellcheck shell=bash
# To be sourced. start_postgres runs a PostgreSQL on loopback until the shell exits, and sets $port.

# PostgreSQL refuses to run as root.
postgres_tool() {
    local as_user=()
    ((EUID != 0)) || as_user=(runuser -u postgres --)
    (cd "$scratch" && "${as_user[@]}" "$postgres_bin/$1" "${@:2}")
}

stop_postgres() {
    [[ ! -e "$scratch/data/postmaster.pid" ]] || postgres_tool pg_ctl --pgdata data --mode fast --silent stop
    rm -rf "$scratch"
}

start_postgres() {
    postgres_bin=$(find /usr/lib/postgresql -path '*/bin/initdb' -printf '%h\n' | sort --version-sort | tail -n 1)
    scratch=$(mktemp -d /tmp/wardroom-postgres.XXXXXX)
    trap stop_postgres EXIT
    ((EUID != 0)) || chown postgres "$scratch"
    postgres_tool initdb --pgdata data --username postgres --auth trust --encoding UTF8 --locale C.UTF-8 --no-sync >/dev/null
    for port in $(shuf --input-range 20000-29999 --head-count 5); do
        if postgres_tool pg_ctl --pgdata data --log log --silent --wait start \
            --options "-h 127.0.0.1 -p $port -k $scratch -c max_connections=500 -c fsync=off"; then
            return
        fi
    done
    cat "$scratch/log" >&2
    return 1
}
