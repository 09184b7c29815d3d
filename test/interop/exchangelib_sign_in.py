"""Signs in with exchangelib, and reads an Autodiscover reply with it. Prints what it found as JSON."""
import json
import sys

import requests
from exchangelib import Configuration, Credentials
from exchangelib.autodiscover.properties import Autodiscover
from exchangelib.protocol import Protocol
from requests_ntlm import HttpNtlmAuth

url, user, password = sys.argv[1:]
protocol = Protocol(config=Configuration(service_endpoint=url, credentials=Credentials(user, password)))
site = url.split("/EWS/")[0]
reply = requests.post(f"{site}/autodiscover/autodiscover.xml", Autodiscover.payload(user), auth=HttpNtlmAuth(user, password))
found = Autodiscover.from_bytes(reply.content).response
print(json.dumps([protocol.auth_type, str(protocol.version.build), found.protocol.ews_url, found.autodiscover_smtp_address]))
