#!/bin/sh
# Needs gsoap, libgsoap-dev, g++ and pkg-config. Writes the client into the current directory.
set -eu
wsdl2h -c++11 -o ews.h "$EWS_URL?wsdl"
soapcpp2 -c++11 -j -C -x ews.h
# soapcpp2 indents its code for a repeating choice wrongly.
g++ -Wall -Wno-misleading-indentation -I. -o contacts "$(dirname "$0")/contacts.cpp" soapC.cpp soapExchangeServiceBindingProxy.cpp \
  $(pkg-config --cflags --libs gsoap++)
./contacts
