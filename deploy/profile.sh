# shellcheck shell=sh
# For members of the group tactus, the command line uses the daemon's database, and so its queue.
if [ -z "${TACTUS_DB:-}" ] && [ -w /var/lib/tactus/tactus.db ]; then
  export TACTUS_DB=/var/lib/tactus/tactus.db
fi
