#!/bin/sh
# Needs mono-devel. Writes the client into the current directory.
set -eu
wsdl -nologo "$EWS_URL?wsdl" >&2
mcs -codepage:utf8 -r:System.Web.Services -out:Contacts.exe ExchangeServices.cs "$(dirname "$0")/Contacts.cs"
mono Contacts.exe
