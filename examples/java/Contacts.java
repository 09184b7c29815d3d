import com.microsoft.schemas.exchange.services._2006.messages.*;
import com.microsoft.schemas.exchange.services._2006.types.*;
import com.sun.xml.ws.developer.WSBindingProvider;
import javax.xml.ws.Holder;
import javax.xml.ws.soap.SOAPFaultException;
import store.contact.unified.v1.CallContextType;

/** Adds a contact, then tags and untags it. */
public class Contacts {
    static final ExchangeServicePortType ews = new ExchangeServices().getExchangeServicePort();

    public static void main(String[] args) {
        var context = new CallContextType();
        context.setUser(System.getenv("EWS_USER"));
        context.setPassword(System.getenv("EWS_PASSWORD"));
        var header = new store.contact.unified.v1.ObjectFactory().createCallContext(context);
        ((WSBindingProvider) ews).setOutboundHeaders(header);

        var add = new AddNewImContactToGroupType();
        add.setImAddress("sip:zoe@example.com");
        add.setDisplayName("Zoë 𠮷田");
        var added = new Holder<AddNewImContactToGroupResponseMessageType>();
        ews.addNewImContactToGroup(add, added, null);
        PersonaType persona = check(added).getPersona();
        System.out.printf("Contact: %s <%s>%n", persona.getDisplayName(), persona.getImAddress());
        for (var source : persona.getAttributions().getAttribution()) {
            System.out.printf("Source %s: %s%n", source.getId(), source.getSourceId().getId());
        }
        for (var name : persona.getDisplayNames().getStringAttributedValue()) {
            String sources = String.join(", ", name.getAttributions().getAttribution());
            System.out.printf("Name from source %s: %s%n", sources, name.getValue());
        }

        ItemIdType contactId = persona.getAttributions().getAttribution().get(0).getSourceId();
        var tag = new TagImContactRequestType();
        tag.setContactId(contactId);
        var tagged = new Holder<TagImContactResponseMessageType>();
        ews.tagImContact(tag, tagged, null);
        check(tagged);

        var untag = new UntagImContactRequestType();
        untag.setContactId(contactId);
        var untagged = new Holder<UntagImContactResponseMessageType>();
        ews.untagImContact(untag, untagged, null);
        check(untagged);

        // A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
        System.out.println("Refusal: " + addGroup("Favorites").getResponseCode().value());
        try {
            addGroup("");
        } catch (SOAPFaultException fault) {
            var codes = fault.getFault().getDetail().getElementsByTagNameNS("*", "ResponseCode");
            System.out.println("Fault: " + codes.item(0).getTextContent());
        }
    }

    static AddImGroupResponseMessageType addGroup(String name) {
        var request = new AddImGroupType();
        request.setDisplayName(name);
        var reply = new Holder<AddImGroupResponseMessageType>();
        ews.addImGroup(request, reply, null);
        return reply.value;
    }

    static <T extends ResponseMessageType> T check(Holder<T> reply) {
        if (reply.value.getResponseClass() == ResponseClassType.ERROR) {
            throw new IllegalStateException(reply.value.getResponseCode().value() + ": " + reply.value.getMessageText());
        }
        return reply.value;
    }
}
