// Adds a contact, then records that the list has been migrated.
#include <cstdlib>
#include <iostream>

#include "ExchangeServiceBinding.nsmap"
#include "soapExchangeServiceBindingProxy.h"

int main() {
  ExchangeServiceBindingProxy proxy(std::getenv("EWS_URL"), SOAP_C_UTFSTRING);
  std::string user = std::getenv("EWS_USER"), password = std::getenv("EWS_PASSWORD");
  ns1__CallContextType context;
  context.User = &user;
  context.Password = &password;

  // The header of a reply replaces ours, so each call sets it again.
  auto ews = [&]() -> ExchangeServiceBindingProxy & {
    proxy.soap->header = soap_new_SOAP_ENV__Header(proxy.soap);
    proxy.soap->header->ns1__CallContext = &context;
    return proxy;
  };
  auto check = [&](const ewsmsg__ResponseMessageType *reply) {
    if (proxy.soap->error) proxy.soap_stream_fault(std::cerr);
    else if (reply->ResponseClass == ewstype__ResponseClassType::Error) std::cerr << *reply->MessageText << '\n';
    else return;
    std::exit(EXIT_FAILURE);
  };

  std::string displayName = "Zoë 𠮷田";
  ewsmsg__AddNewImContactToGroupType add;
  add.ImAddress = "sip:zoe@example.com";
  add.DisplayName = &displayName;
  __ewsmsg__AddNewImContactToGroupResponse added;
  ews().AddNewImContactToGroup(&add, added);
  check(added.ewsmsg__AddNewImContactToGroupResponse);
  auto persona = added.ewsmsg__AddNewImContactToGroupResponse->Persona;
  std::cout << "Contact: " << *persona->DisplayName << " <" << *persona->ImAddress << ">\n";
  for (auto source : persona->Attributions->Attribution)
    std::cout << "Source " << source->Id << ": " << source->SourceId->Id << '\n';
  for (auto name : persona->DisplayNames->StringAttributedValue)
    for (auto &source : name->Attributions->Attribution)
      std::cout << "Name from source " << source << ": " << name->Value << '\n';

  ewsmsg__SetImListMigrationCompletedType migration;
  migration.ImListMigrationCompleted = true;
  __ewsmsg__SetImListMigrationCompletedResponse migrated;
  ews().SetImListMigrationCompleted(&migration, migrated);
  check(migrated.ewsmsg__SetImListMigrationCompletedResponse);

  // A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
  ewsmsg__AddImGroupType group;
  __ewsmsg__AddImGroupResponse reply;
  group.DisplayName = "Favorites";
  if (ews().AddImGroup(&group, reply) == SOAP_OK) {
    auto code = *reply.ewsmsg__AddImGroupResponse->ResponseCode;
    std::cout << "Refusal: " << soap_ewsmsg__ResponseCodeType2s(proxy.soap, code) << '\n';
  }
  group.DisplayName = "";
  if (ews().AddImGroup(&group, reply) == SOAP_FAULT) {
    std::string code = proxy.soap_fault()->faultcode;
    std::cout << "Fault: " << code.substr(code.rfind(':') + 1) << '\n';
  }
}
