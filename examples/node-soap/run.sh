#!/bin/sh
# Needs `npm install soap` in the current directory. It builds the client from the WSDL as the program starts.
set -eu
NODE_PATH=$PWD/node_modules node "$(dirname "$0")/contacts.cjs"
