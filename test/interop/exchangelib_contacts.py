"""Uses an address book through exchangelib. Prints, as JSON, what each step saw or the error that ended it."""
import datetime
import json
import os
import sys
import threading
import traceback

from exchangelib import BASIC, DELEGATE, Account, Configuration, Contact, Credentials, DistributionList
from exchangelib import ExtendedProperty, FileAttachment, Mailbox, Q
from exchangelib.errors import EWSError
from exchangelib.folders import Contacts
from exchangelib.indexed_properties import EmailAddress, PhoneNumber, PhysicalAddress
from exchangelib.properties import Member, Permission, PermissionSet, UserId
from exchangelib.services import GetPersona

url, user, password, *wanted = sys.argv[1:]
# A stream holds one connection, and exchangelib allows itself only one unless told otherwise.
config = Configuration(service_endpoint=url, credentials=Credentials(user, password), max_connections=2)
account = Account(user, config=config)


class Badge(ExtendedProperty):
    distinguished_property_set_id = "PublicStrings"
    property_name = "Badge"
    property_type = "Integer"


Contact.register("badge", Badge)


COLLEAGUE = "bob@example.com"
ZOE = dict(
    display_name="Zoë 𠮷田",
    given_name="Zoë",
    surname="𠮷田",
    company_name="R&D <Labs>",
    department="Optics",
    job_title="Engineer",
    birthday=datetime.date(1990, 5, 1),
    body="First line\nSecond line",
    categories=["Friends", "Work"],
    children=["Kim"],
    badge=42,
    email_addresses=[EmailAddress(label="EmailAddress1", email="zoe@partner.example")],
    phone_numbers=[PhoneNumber(label="MobilePhone", phone_number="+1 425 555 0100")],
    physical_addresses=[PhysicalAddress(label="Home", street="1 Rue Haute", city="Liège", zipcode="4000")],
)


def add(display_name, **fields):
    return Contact(folder=account.contacts, display_name=display_name, **fields).save()


def names(items):
    return [item.display_name for item in items]


def refusal(call):
    try:
        call()
    except EWSError as error:
        return type(error).__name__


def plain(value):
    if isinstance(value, list):
        return [plain(each) for each in value]
    if hasattr(value, "FIELDS"):
        return {field.name: getattr(value, field.name) for field in value.FIELDS if getattr(value, field.name)}
    return value


def events(notifications, item_id):
    return [[type(event).__name__, event.item_id.id == item_id] for each in notifications for event in each.events]


def sign_in():
    return [account.protocol.auth_type, str(account.version.build)]


def folders():
    return {
        "tree": sorted(folder.absolute for folder in account.root.walk()),
        "inbox": account.inbox.total_count,
        "tasks": account.tasks.total_count,
        "notes": refusal(lambda: account.notes),
    }


def create():
    zoe = account.contacts.get(id=add(**ZOE).id)
    others = [Contact(display_name=f"Guest {n}", surname=f"No. {n}", company_name="Acme") for n in range(1, 6)]
    account.bulk_create(account.contacts, others)
    return {name: plain(getattr(zoe, name)) for name in ZOE}


def listing():
    in_pages = account.contacts.all()
    in_pages.page_size = 2
    account.contacts.refresh()
    return {
        "all": names(in_pages),
        "slice": names(account.contacts.all().order_by("-display_name")[1:3]),
        "counts": [account.contacts.all().count(), account.contacts.total_count],
    }


def filtering():
    where = account.contacts.filter
    return {
        "equal": names(where(given_name="Zoë")),
        "prefix": names(where(display_name__istartswith="zo")),
        "substring": names(where(company_name__contains="<Labs>")),
        "email": names(where(email_addresses__EmailAddress1="zoe@partner.example")),
        "city": names(where(physical_addresses__Home__city="Liège")),
        "category": names(where(categories__contains=["Work"])),
        "extended": names(where(badge__gt=9)),
        "exists": names(where(department__exists=True)),
        "date": names(where(birthday__lt=datetime.date(2000, 1, 1))),
        "not": names(account.contacts.exclude(company_name="Acme")),
        "query": names(where("zoe")),
        "either": names(where(Q(surname="No. 2") | Q(surname__in=["No. 4"])).order_by("-surname")),
        "unsupported": refusal(lambda: list(where(size__gt=1))),
    }


def update():
    zoe = account.contacts.get(given_name="Zoë")
    stale = account.contacts.get(id=zoe.id)
    zoe.job_title, zoe.department, zoe.badge = "Director", None, 43
    zoe.phone_numbers = [PhoneNumber(label="HomePhone", phone_number="555 0199")]
    zoe.save()
    zoe.nickname = "Zo"
    zoe.save(update_fields=["nickname"])
    zoe.refresh()
    stale.job_title = "Intern"
    return {
        **{name: plain(getattr(zoe, name)) for name in [*ZOE, "nickname"]},
        "stale": refusal(lambda: stale.save(update_fields=["job_title"], conflict_resolution="NeverOverwrite")),
    }


def delete():
    guest = account.contacts.get(surname="No. 5")
    again = account.contacts.get(id=guest.id)
    guest.delete()
    account.contacts.filter(surname__in=["No. 3", "No. 4"]).delete()
    return {"left": names(account.contacts.all()), "again": refusal(again.refresh)}


def people():
    book = account.contacts.people()
    found = book.filter(display_name__startswith="Zo").only("display_name")[0]
    (whole,) = GetPersona(account=account).call(personas=[found])
    return {
        "all": names(book.order_by("-display_name")),
        "query": names(book.filter("zoe")),
        "directory": [[one.display_name, one.title] for one in account.directory.people().filter("rene")],
        "whole": [whole.company_name, whole.email_address.email_address, whole.home_phones[0].value.number],
    }


def resolve():
    resolve_names = account.protocol.resolve_names
    ((mailbox, contact),) = resolve_names(["rene"], return_full_contact_data=True)
    return {
        "user": [mailbox.email_address, contact.job_title],
        "contact": [one.email_address for one in resolve_names(["zoë"])],
        "several": [one.email_address for one in resolve_names(["b"])],
        "two": [one.email_address for one in resolve_names(["rene", "crew"])],
        "nobody": [type(one).__name__ for one in resolve_names(["nobody"])],
    }


def expand():
    return {
        address: sorted([member.email_address, member.mailbox_type] for member in account.protocol.expand_dl(address))
        for address in ["all@example.com", "crew@example.com"]
    }


def sync():
    folder = account.contacts
    first = sorted([change, item.display_name] for change, item in folder.sync_items(max_changes_returned=2))
    add("Guest 6")
    renamed, gone = folder.get(surname="No. 1"), folder.get(surname="No. 2")
    renamed.display_name, gone_id = "Host", gone.id
    renamed.save()
    gone.delete()
    return {
        "first": first,
        "next": {change: item.id == gone_id or item.display_name for change, item in folder.sync_items()},
        "last": list(folder.sync_items()),
        "folders": sorted(each.name for _, each in account.msg_folder_root.sync_hierarchy()),
    }


def pull():
    folder = account.contacts
    with folder.pull_subscription() as (subscription, watermark):
        contact = add("Pulled")
        item_id, contact.nickname = contact.id, "P"
        contact.save()
        contact.delete()
        seen = events(folder.get_events(subscription, watermark), item_id)
    with folder.pull_subscription(watermark=watermark) as (resumed, _):
        again = events(folder.get_events(resumed, watermark), item_id)
    return {"seen": seen, "resumed": again, "ended": refusal(lambda: list(folder.get_events(subscription, watermark)))}


def stream():
    with account.contacts.streaming_subscription() as subscription:
        added = []
        writer = threading.Timer(0.5, lambda: added.append(add("Streamed")))
        writer.start()
        notifications = list(account.contacts.get_streaming_events(subscription, max_notifications_returned=1))
        writer.join()
    return events(notifications, added[0].id)


def books():
    clients = Contacts(parent=account.contacts, name="Clients").save()
    clients.refresh()
    clients.name = "Customers"
    clients.save()
    ada = add("Ada")
    ada.move(clients)
    ada.copy(to_folder=account.contacts)
    moved = [names(clients.all()), account.my_contacts.filter(display_name="Ada").count()]
    ada.move_to_trash()
    trash = names(account.trash.all())
    clients.empty()
    path = clients.absolute
    clients.delete()
    return {"path": path, "moved": moved, "trash": trash, "left": [folder.name for folder in account.contacts.children]}


def distribution_list():
    def members(*addresses):
        return [Member(mailbox=Mailbox(email_address=address)) for address in addresses]

    def stored():
        found = account.contacts.get(id=crew.id)
        return [found.display_name, [member.mailbox.email_address for member in found.members]]

    crew = DistributionList(folder=account.contacts, display_name="Crew")
    crew.members = members(COLLEAGUE, "out@partner.example")
    crew.save()
    saved = stored()
    crew.refresh()
    crew.display_name = "Night crew"
    crew.members = crew.members[1:] + members("sam@partner.example")
    crew.save()
    return {"saved": saved, "edited": stored()}


def photo():
    def stored():
        found = account.contacts.get(id=contact.id)
        return [found.has_picture, [[each.name, each.is_contact_photo, each.content.hex()] for each in found.attachments]]

    def picture():
        return FileAttachment(name="ContactPicture.jpg", content=bytes.fromhex("ffd8ffd9"), is_contact_photo=True)

    contact = add("Pictured")
    contact.attach(picture())
    attached = stored()
    contact.nickname = "P"
    contact.save()
    edited = stored()
    contact.detach(contact.attachments[0])
    detached = stored()
    contact = add("Born with a picture", attachments=[picture()])
    return {"attached": attached, "edited": edited, "detached": detached, "created": stored()}


def sharing():
    family = Contacts(parent=account.contacts, name="Family").save()
    Contact(folder=family, display_name="Kim").save()
    credentials = Credentials(COLLEAGUE, os.environ["COLLEAGUE_PASSWORD"])
    colleague = Account(COLLEAGUE, config=Configuration(service_endpoint=url, credentials=credentials, auth_type=BASIC))
    as_colleague = Contacts(root=colleague.root, id=family.id)

    def set_permissions(*permissions):
        family.permission_set = PermissionSet(permissions=list(permissions))
        family.save()

    before = refusal(lambda: list(as_colleague.all()))
    nobody = Permission(user_id=UserId(distinguished_user="Default"), permission_level="None")
    reader = Permission(user_id=UserId(primary_smtp_address=COLLEAGUE), permission_level="Reviewer")
    set_permissions(nobody, reader)
    family.refresh()
    family.name = "Relatives"
    family.save()
    family.refresh()
    grants = [each for each in family.permission_set.permissions if each.read_items != "None"]
    shared = names(as_colleague.all())
    set_permissions()
    return {
        "name": family.name,
        "grants": [[each.user_id.primary_smtp_address, each.read_items, each.edit_items] for each in grants],
        "seen": [before, shared, refusal(lambda: list(as_colleague.all()))],
    }


def delegate():
    book = Account(COLLEAGUE, config=config, access_type=DELEGATE).contacts
    return {
        "names": names(book.all()),
        "found": names(book.filter(display_name__startswith="Kai")),
        "rights": [book.effective_rights.read, book.effective_rights.create_contents],
        "write": refusal(Contact(folder=book, display_name="Intruder").save),
    }


def im_list():
    return {
        "contacts": names(account.quick_contacts.all()),
        "groups": {
            group.display_name: [member.mailbox.email_address for member in group.members or []]
            for group in account.im_contact_list.all()
        },
    }


seen = {}
for step in wanted:
    try:
        seen[step] = globals()[step]()
    except Exception:
        seen[step] = traceback.format_exc(limit=-4)
print(json.dumps(seen, default=str))
