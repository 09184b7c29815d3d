"""Sets and reads a user's photo, with zeep's strict parser.

Usage: zeep_photos.py WSDL_URL USER PASSWORD. Prints the response code and the photo.
"""

import base64
import sys

import requests
import zeep

wsdl, user, password = sys.argv[1:]
session = requests.Session()
session.auth = (user, password)
service = zeep.Client(wsdl, transport=zeep.Transport(session=session)).service


def body_of(reply):
    return reply.body if "body" in reply else reply


stored = body_of(service.SetUserPhoto(Email=user, Content=base64.b64encode(b"GIF89a").decode()))
messages = stored.ResponseMessages if "ResponseMessages" in stored else stored
print(messages.GetUserPhotoResponseMessage[0].ResponseCode)
print(body_of(service.GetUserPhoto(Email=user, SizeRequested="HR48x48")).PictureData.decode())
