#!/bin/sh
# Usage: publish.sh RECORDS FOLDER
# Writes the records to FOLDER as RDF, unless they have a violation or warning that baseline.csv does not know.
set -eu
here=$(dirname "$0")
records=$1
folder=$2
mkdir -p "$folder"

check() {
    gnd2rdf validate "$records" --rules all --shapes "$here/own-rules.ttl" --ignore gnd-id-missing "$@"
}

# For the cataloguers: every finding, old and new.
check --fail-on never --lang de --quiet -o "$folder/report.html"

# The gate: a new finding ends the script with status 1, and the CI server shows junit.xml.
check --baseline "$here/baseline.csv" --fail-on warning -o "$folder/junit.xml"

gnd2rdf convert "$records" -o "$folder/records.ttl.gz"
