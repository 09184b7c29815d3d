"""Prints the endpoint, as found by a client that zeep generates from the WSDL of Autodiscover."""
import sys

import zeep

wsdl, user, password = sys.argv[1:]
client = zeep.Client(wsdl)
# Only now, since the WSDL and its XSDs need no credentials.
client.transport.session.auth = (user, password)
reply = client.service.GetUserSettings(
    Request={"Users": {"User": [{"Mailbox": user}]}, "RequestedSettings": {"Setting": ["ExternalEwsUrl"]}},
    _soapheaders={"RequestedServerVersion": "Exchange2013"},
)
print(reply.body.Response.UserResponses.UserResponse[0].UserSettings.UserSetting[0].Value)
