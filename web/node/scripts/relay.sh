#!/bin/sh
# Stands in for esokit: hands its words and input to conformance.ts, and gives back what that got.
case=$ESOKIT_MAILBOX/$$
printf '%s\0' "$PWD" "$@" >"$case.words"
cat >"$case.0" 2>"$case.2" 3>"$case.1"
mkfifo "$case.status"
exec 3<>"$case.status"
echo $$ >"$ESOKIT_MAILBOX/requests"
read -r status <&3
cat "$case.1"
cat "$case.2" >&2
rm "$case".*
exit "$status"
