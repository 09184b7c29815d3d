"""Builds, reads, changes and empties a list with a client generated from Microsoft's WSDL. Prints each reading as JSON."""
import json
import sys

import requests
import zeep

wsdl, url, user, password = sys.argv[1:]
session = requests.Session()
session.trust_env = False
session.auth = (user, password)
client = zeep.Client(wsdl, transport=zeep.Transport(session=session))
service = client.create_service("{http://schemas.microsoft.com/exchange/services/2006/messages}ExchangeServiceBinding", url)


def call(operation, **fields):
    reply = service[operation](_soapheaders={"RequestVersion": {"Version": "Exchange2013"}}, **fields)
    result = reply.body
    assert result.ResponseCode == "NoError", result.MessageText
    return result


def contact_id(persona):
    return persona.Attributions.Attribution[0].SourceId


def chosen(choice, name):
    return [entry[name] for entry in choice._value_1] if choice else []


def show(items):
    names = {contact_id(persona).Id: persona.DisplayNameFirstLast for persona in chosen(items.Personas, "Persona")}
    groups = {
        group.DisplayName: [names[member.Id] for member in group.MemberCorrelationKey.ItemId] if group.MemberCorrelationKey else []
        for group in chosen(items.Groups, "ImGroup")
    }
    print(json.dumps(groups))


team = call("AddImGroup", DisplayName="Team").ImGroup.ExchangeStoreId
sales = call("AddDistributionGroupToImList", SmtpAddress="sales@example.com", DisplayName="Sales").ImGroup.ExchangeStoreId
zoe = contact_id(call("AddNewImContactToGroup", ImAddress="sip:zoe@example.com", DisplayName="Zoë", GroupId=team).Persona)
desk = contact_id(
    call("AddNewTelUriContactToGroup", TelUriAddress="tel:+15550100", ImContactSipUriAddress="sip:desk@example.com", ImTelephoneNumber="555 0100").Persona
)
show(call("GetImItemList").ImItemList)

call("SetImGroup", GroupId=team, NewDisplayName="Équipe")
call("AddImContactToGroup", ContactId=desk, GroupId=team)
call("RemoveImContactFromGroup", ContactId=zoe, GroupId=team)
call("SetImListMigrationCompleted", ImListMigrationCompleted=True)
show(call("GetImItems", ContactIds={"_value_1": [{"ItemId": desk}]}, GroupIds={"_value_1": [{"ItemId": team}]}).ImItemList)

call("RemoveContactFromImList", ContactId=desk)
call("RemoveImGroup", GroupId=team)
call("RemoveDistributionGroupFromImList", GroupId=sales)
show(call("GetImItemList").ImItemList)
