#!/usr/bin/env bash
# A cluster on one machine, on loopback and without containers: PostgreSQL and three silos, each started again if it ends.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
usage: cluster.sh COMMAND DIR [OPTIONS OF twin serve]
  start             start the database and the silos, and wait until they are ready
  roll              restart the silos one at a time
  stop              stop everything; DIR keeps the data
  database          start the database alone, and print its connection string
  restart-database  stop the database as a crash would, and start it again
TWIN is the program. TWIN_PORT (5080) is the database's port; the three after it serve the API, and the next three join the silos.
PG_BIN is the folder of initdb and pg_ctl, where they are neither on the path nor where Debian puts them.
TEXT
  exit 2
}

fail() { echo "$1" >&2; exit 1; }

[ $# -ge 2 ] || usage
command=$1
case $command in start | database) mkdir -p "$2" ;; roll | stop | restart-database) [ -f "$2/port" ] || fail "$2 holds no cluster" ;; *) usage ;; esac
dir=$(cd "$2" && pwd)
shift 2
twin=${TWIN:-$(cd "$(dirname "$0")/.." && pwd)/src/Twin.Host/bin/Release/net10.0/twin}
port=$(cat "$dir/port" 2>/dev/null || echo "${TWIN_PORT:-5080}")
silos=(1 2 3)

# PostgreSQL refuses to run as root.
pg() {
  local program
  program=$(PATH=${PG_BIN:-}:$PATH:$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1) command -v "$1") || fail "$1 was not found; install PostgreSQL, or set PG_BIN"
  shift
  if [ "$(id -u)" = 0 ]; then (cd / && setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$program" "$@"); else "$program" "$@"; fi
}

connection() { echo "Host=127.0.0.1;Port=$port;Database=postgres;Username=twin;Password=$(cat "$dir/postgres/password")"; }

start_database() {
  if [ ! -f "$dir/postgres/data/PG_VERSION" ]; then
    (umask 077 && mkdir -p "$dir/postgres" && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$dir/postgres/password")
    if [ "$(id -u)" = 0 ]; then chown -R nobody "$dir/postgres" && chmod a+x "$dir"; fi
    pg initdb --pgdata "$dir/postgres/data" --username twin --pwfile "$dir/postgres/password" --auth scram-sha-256 --encoding UTF8 --locale C --no-sync >/dev/null
    echo "$port" >"$dir/port"
  fi
  pg pg_ctl status --pgdata "$dir/postgres/data" >/dev/null ||
    pg pg_ctl start --pgdata "$dir/postgres/data" --log "$dir/postgres/log" --silent --timeout 120 \
      -o "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300" || fail "the database did not start: $(tail -3 "$dir/postgres/log")"
}

stop_database() { ! pg pg_ctl status --pgdata "$dir/postgres/data" >/dev/null || pg pg_ctl stop --pgdata "$dir/postgres/data" --mode "$1" --silent; }

# The id of a recorded process, unless it has ended or its id has gone to another.
running() { local id; id=$(cat "$dir/$1.pid" 2>/dev/null) && ps -ww -o args= -p "$id" | grep -F -- "$2" >/dev/null && echo "$id"; }

supervise() {
  local silo=$1
  shift
  while [ -f "$dir/supervisor$silo.pid" ]; do
    Cluster__Port=$((port + 3 + silo)) "$twin" serve --data "$dir" --urls "http://127.0.0.1:$((port + silo))" "$@" &
    echo $! >"$dir/silo$silo.pid"
    wait $! || true
    sleep 1
  done
}

wait_until_ready() {
  for _ in $(seq 600); do
    if curl --silent --fail --noproxy '*' --max-time 5 --output /dev/null "http://127.0.0.1:$((port + $1))/health/ready"; then return; fi
    sleep 0.5
  done
  fail "silo $1 is not ready: $(tail -3 "$dir/silo$1.log")"
}

end_silo() {
  local id
  id=$(running "silo$1" "--data $dir ") || return 0
  kill -CONT "$id" && kill -TERM "$id"
  for _ in $(seq 300); do if kill -0 "$id" 2>/dev/null; then sleep 0.2; else return 0; fi; done
  kill -KILL "$id"
}

case $command in
  database)
    start_database
    connection
    ;;
  restart-database)
    stop_database immediate
    start_database
    ;;
  start)
    [ -x "$(command -v "$twin")" ] || fail "$twin was not found; build it, or set TWIN"
    start_database
    [ -f "$dir/settings.json" ] || (umask 077 && echo "{ \"Cluster\": { \"Postgres\": \"$(connection)\" } }" >"$dir/settings.json")
    grep -qF "$(cat "$dir/postgres/password")" "$dir/settings.json" || fail "$dir/settings.json needs Cluster:Postgres, as the command database prints it"
    for silo in "${silos[@]}"; do
      if ! running "supervisor$silo" cluster.sh >/dev/null; then
        : >"$dir/supervisor$silo.pid"
        (trap '' HUP && supervise "$silo" "$@") </dev/null >>"$dir/silo$silo.log" 2>&1 &
        echo $! >"$dir/supervisor$silo.pid"
      fi
    done
    for silo in "${silos[@]}"; do wait_until_ready "$silo" && echo "http://127.0.0.1:$((port + silo))"; done
    ;;
  roll)
    for silo in "${silos[@]}"; do end_silo "$silo"; wait_until_ready "$silo"; done
    ;;
  stop)
    rm -f "$dir"/supervisor?.pid
    for silo in "${silos[@]}"; do end_silo "$silo" & done
    wait
    stop_database fast
    ;;
esac
