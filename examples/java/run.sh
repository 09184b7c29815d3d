#!/bin/sh
# Needs jaxws and a JDK. Writes the client into the current directory.
set -eu
classes=.:${JAXWS_RT:-/usr/share/java/jaxws-rt.jar}
wsimport -keep -encoding UTF-8 "$EWS_URL?wsdl" >&2
javac -encoding UTF-8 -cp "$classes" -d . "$(dirname "$0")/Contacts.java"
# Left to find it by itself, Debian's SAAJ warns of its own packaging.
saaj=-Djavax.xml.soap.SAAJMetaFactory=com.sun.xml.messaging.saaj.soap.SAAJMetaFactoryImpl
java $saaj -Dfile.encoding=UTF-8 -Dstdout.encoding=UTF-8 -cp "$classes" Contacts
