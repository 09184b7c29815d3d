#!/bin/sh
# Needs php-cli and php-soap, which builds the client from the WSDL as the program starts.
set -eu
php -d soap.wsdl_cache_enabled=0 "$(dirname "$0")/contacts.php"
