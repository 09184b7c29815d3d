#!/bin/sh
# Needs python3-zeep, which builds the client from the WSDL as the program starts.
set -eu
"${PYTHON:-python3}" -X utf8 "$(dirname "$0")/contacts.py"
