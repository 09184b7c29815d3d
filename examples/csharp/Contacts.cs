using System;
using System.Linq;
using System.Text;
using System.Web.Services.Protocols;

// Adds a contact, then moves it from Other Contacts to Favorites.
static class Contacts
{
    static void Main()
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        var ews = new ExchangeServices
        {
            Url = Environment.GetEnvironmentVariable("EWS_URL"),
            CallContext = new CallContextType
            {
                User = Environment.GetEnvironmentVariable("EWS_USER"),
                Password = Environment.GetEnvironmentVariable("EWS_PASSWORD"),
            },
        };

        var add = new AddNewImContactToGroupType { ImAddress = "sip:zoe@example.com", DisplayName = "Zoë 𠮷田" };
        var persona = Check(ews.AddNewImContactToGroup(add)).Persona;
        Console.WriteLine($"Contact: {persona.DisplayName} <{persona.ImAddress}>");
        foreach (var source in persona.Attributions)
            Console.WriteLine($"Source {source.Id}: {source.SourceId.Id}");
        foreach (var name in persona.DisplayNames)
            Console.WriteLine($"Name from source {string.Join(", ", name.Attributions)}: {name.Value}");

        var contactId = persona.Attributions[0].SourceId;
        var groups = Check(ews.GetImItemList(new GetImItemListType())).ImItemList.Groups;
        var favorites = groups.Single(group => group.GroupType == "IPM.DistList.MOC.Favorites").ExchangeStoreId;
        var others = groups.Single(group => group.GroupType == "IPM.DistList.MOC.OtherContacts").ExchangeStoreId;
        // Join first: a contact that leaves its last group is removed.
        Check(ews.AddImContactToGroup(new AddImContactToGroupType { ContactId = contactId, GroupId = favorites }));
        Check(ews.RemoveImContactFromGroup(new RemoveImContactFromGroupType { ContactId = contactId, GroupId = others }));

        // A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
        Console.WriteLine("Refusal: " + ews.AddImGroup(new AddImGroupType { DisplayName = "Favorites" }).ResponseCode);
        try
        {
            ews.AddImGroup(new AddImGroupType { DisplayName = "" });
        }
        catch (SoapException fault)
        {
            Console.WriteLine("Fault: " + fault.Code.Name);
        }
    }

    static T Check<T>(T reply) where T : ResponseMessageType
    {
        if (reply.ResponseClass == ResponseClassType.Error)
            throw new InvalidOperationException($"{reply.ResponseCode}: {reply.MessageText}");
        return reply;
    }
}
