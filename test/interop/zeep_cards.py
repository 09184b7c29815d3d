"""Ann publishes a card for her friends, and Bob reads it before and after he becomes one.

Usage: zeep_cards.py WSDL_URL PUBLISHER VIEWER PASSWORD. Prints one line of JSON for each step.
"""

import json
import sys

import requests
import zeep
from lxml import etree

wsdl, publisher, viewer, password = sys.argv[1:]
CARD = "http://schemas.microsoft.com/2006/09/sip/contactcard"


def service_of(user):
    session = requests.Session()
    session.auth = (user, password)
    return zeep.Client(wsdl, transport=zeep.Transport(session=session)).service


def body_of(reply):
    """zeep wraps a reply whose operation declares headers."""
    return reply["body"] if "body" in reply else reply


def publish():
    card = etree.fromstring(
        f'<contactCard xmlns="{CARD}"><title>R &amp; D</title>'
        '<phone type="mobile"><uri>tel:+15550199</uri></phone></contactCard>'
    )
    publication = dict(Category="contactCard", Instance=0, Container=400, Version=0, _value_1=card)
    reply = body_of(ann.PublishCategories(Publication=[publication]))
    print(json.dumps([reply.ResponseCode, [one.Version for one in reply.Published + reply.Current]]))


def read():
    reply = body_of(bob.GetCategories(Publisher=[publisher], Category=["contactCard"]))
    cards = [one._value_1 for one in reply.Publisher[0].Instance if one.Instance == 0]
    print(json.dumps([[card.findtext(f".//{{{CARD}}}{name}") for name in ("title", "uri")] for card in cards]))


ann, bob = service_of(publisher), service_of(viewer)
publish()
read()
ann.SetContainerMembers(Container=[{"Id": 400, "_value_1": [{"Add": {"Type": "user", "Value": viewer}}]}])
read()
publish()
