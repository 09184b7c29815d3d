"""Runs one step on the only contact of an address book, through exchangelib. Prints the contact afterwards, as JSON."""
import base64
import datetime
import json
import sys

from exchangelib import BASIC, Account, Configuration, Contact, Credentials, ExtendedProperty, FileAttachment
from exchangelib.indexed_properties import EmailAddress, PhoneNumber, PhysicalAddress

url, user, password, step, *arguments = sys.argv[1:]
config = Configuration(service_endpoint=url, credentials=Credentials(user, password), auth_type=BASIC)
contacts = Account(user, config=config).contacts
STAMPS = {"_id", "last_modified_time", "size", "mime_content", "attachments"}


class Badge(ExtendedProperty):
    distinguished_property_set_id = "PublicStrings"
    property_name = "Badge"
    property_type = "Integer"


Contact.register("badge", Badge)


def plain(value):
    if isinstance(value, list):
        return [plain(each) for each in value]
    if hasattr(value, "FIELDS"):
        names = [field.name for field in value.FIELDS if field.name not in STAMPS]
        return {name: plain(getattr(value, name)) for name in names if getattr(value, name)}
    return value


def create(photo):
    contact = Contact(
        folder=contacts,
        display_name="Zoë 𠮷田",
        given_name="Zoë",
        surname="𠮷田",
        initials="Z.Y.",
        company_name="R&D <Labs>; Optics",
        job_title="Engineer",
        mileage="12 km",
        importance="High",
        birthday=datetime.date(1990, 5, 1),
        body="First line\nSecond, with a \\",
        categories=["Friends", "Work"],
        children=["Kim"],
        companies=["Acme", "Globex"],
        badge=42,
        email_addresses=[EmailAddress(label="EmailAddress2", email="zoe@partner.example")],
        phone_numbers=[PhoneNumber(label=label, phone_number=f"+1 555 010{n}") for n, label in enumerate(["MobilePhone", "Telex"])],
        physical_addresses=[PhysicalAddress(label="Home", street="1 Rue Haute", city="Liège", zipcode="4000")],
    ).save()
    contact.attach(FileAttachment(name="ContactPicture.jpg", content=base64.b64decode(photo), is_contact_photo=True))


def edit(job_title, mobile_phone):
    """Saves every field, as exchangelib does unless it is told which have changed."""
    contact = contacts.get()
    contact.job_title = job_title
    for number in contact.phone_numbers:
        if number.label == "MobilePhone":
            number.phone_number = mobile_phone
    contact.save()


def read():
    pass


globals()[step](*arguments)
saved = contacts.get()
photos = [base64.b64encode(each.content).decode() for each in saved.attachments]
print(json.dumps({**plain(saved), "id": saved.id, "photos": photos}, default=str))
