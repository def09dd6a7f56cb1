#!/usr/bin/env bash
# Prints harness(1), made from the program's own help. Usage: manual.sh [EMULATOR...] HARNESS
set -euo pipefail
harness=("$@")

# One command's help, as roff. A flag's text follows it after two spaces, or on the next line.
help_to_roff() {
  sed 's/\\/\\e/g; s/-/\\-/g' | awk '
    NR == 1 { print "\\&" $0; next }
    /^Usage: / { print ".PP\n.B " substr($0, 8); next }
    /^Examples:/ { print ".PP\nExamples:\n.RS\n.nf"; examples = 1; next }
    /^[A-Z][a-z]*:$/ || /^ *$/ || /\\-\\-help / { next }
    examples { sub(/^ +/, ""); print "\\&" $0; next }
    /^  [^ ]/ {
      count = split(substr($0, 3), parts, /  +/)
      print ".TP\n\\fB" parts[1] "\\fR"
      for (i = 2; i <= count; ++i) if (parts[i] != "") print "\\&" parts[i]
      next
    }
    { sub(/^ +/, ""); print "\\&" $0 }
    END { if (examples) print ".fi\n.RE" }'
}

version=$("${harness[@]}" --version | cut -d' ' -f2)
cat <<END
.TH HARNESS 1 "" "Tactus $version" "User Commands"
.SH NAME
harness \\- find the settings that make lights follow the beat
.SH SYNOPSIS
.B harness
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
The test rig of Tactus plays labelled music to real or simulated devices, scores the beats they report, and says which
settings are better and how sure that is. Results go to standard output, and progress to standard error.
.SH COMMANDS
END

"${harness[@]}" --help | sed -n '/^Example/q; s/^  \([a-z-]*\( [a-z-]\+\)\?\)  .*/\1/p' | while read -ra command; do
  echo ".SS ${command[*]}"
  "${harness[@]}" "${command[@]}" --help | help_to_roff
done

cat <<'END'
.SH EXIT STATUS
0 for success, 2 for a mistake in the command or its input, 1 for anything else.
.SH ENVIRONMENT
.TP
.B TACTUS_DB
The results database, when \fB\-\-db\fR is not given.
.TP
.B TACTUS_TOKEN
The token that \fBharness serve\fR requires.
.TP
.B TACTUS_THREADS
How many cores to use.
.SH FILES
.TP
.I /etc/tactus/tactus.conf
Settings of the daemon.
.TP
.I /var/lib/tactus/tactus.db
Its results and its queue.
.TP
.I /usr/share/doc/tactus/
The manual; \fIguides/pi.md\fR leads from a bare Raspberry Pi to a first sweep.
END
