#!/bin/sh
# Needs `npm install node-ews@3.4.2` in the current directory. It saves the WSDL under TMPDIR as the program starts.
set -eu
NODE_PATH=$PWD/node_modules TMPDIR=$PWD node "$(dirname "$0")/contacts.cjs"
