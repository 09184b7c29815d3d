"""Adds a contact to a new group, then renames and removes the group."""

import os

from zeep import Client
from zeep.exceptions import Fault

client = Client(os.environ["EWS_URL"] + "?wsdl")
client.set_default_soapheaders(
    {"CallContext": {"User": os.environ["EWS_USER"], "Password": os.environ["EWS_PASSWORD"]}}
)
ews = client.service


def check(reply):
    if reply.body.ResponseClass == "Error":
        raise RuntimeError(f"{reply.body.ResponseCode}: {reply.body.MessageText}")
    return reply.body


group_id = check(ews.AddImGroup(DisplayName="Team")).ImGroup.ExchangeStoreId
persona = check(
    ews.AddNewImContactToGroup(ImAddress="sip:zoe@example.com", DisplayName="Zoë 𠮷田", GroupId=group_id)
).Persona
print(f"Contact: {persona.DisplayName} <{persona.ImAddress}>")
for source in persona.Attributions.Attribution:
    print(f"Source {source.Id}: {source.SourceId.Id}")
for name in persona.DisplayNames.StringAttributedValue:
    print(f"Name from source {', '.join(name.Attributions.Attribution)}: {name.Value}")

check(ews.SetImGroup(GroupId=group_id, NewDisplayName="Équipe"))
groups = check(ews.GetImItemList()).ImItemList.Groups.ImGroup
print("Groups:", ", ".join(group.DisplayName for group in groups))
check(ews.RemoveImGroup(GroupId=group_id))

# A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
print("Refusal:", ews.AddImGroup(DisplayName="Favorites").body.ResponseCode)
try:
    ews.AddImGroup(DisplayName="")
except Fault as fault:
    print("Fault:", fault.detail.findtext("{*}ResponseCode"))
