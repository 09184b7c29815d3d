"""Works on Evolution's address books, through the library that its window uses.

Each line of input is a JSON array of a command and its arguments. Each line of output is its result or its error.
"""
import base64
import functools
import json
import os
import sys
import time
import traceback
from email.utils import parseaddr

import gi

gi.require_version("EBook", "1.2")
from gi.repository import EBook, EBookContacts, EDataServer, Gio, GLib

ACCOUNT = "ucs"
BOOK = EDataServer.SOURCE_EXTENSION_ADDRESS_BOOK
CONNECTED = EDataServer.SourceConnectionStatus.CONNECTED
DO_NOT_WAIT = 2**32 - 1
FLAGS = EBookContacts.BookOperationFlags.NONE
Field = EBookContacts.ContactField
TEXT_PROPERTIES = {"name": "full-name", "title": "title", "note": "note", "email": "email-1", "phone": "mobile-phone"}


@functools.cache
def registry():
    return EDataServer.SourceRegistry.new_sync(None)


def wait_for(what, condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Evolution gave no {what}")
        if not GLib.MainContext.default().iteration(False):
            time.sleep(0.02)
    return result


def give_password(source):
    credentials = EDataServer.NamedParameters.new()
    credentials.set(EDataServer.SOURCE_CREDENTIAL_PASSWORD, os.environ["ACCOUNT_PASSWORD"])
    source.invoke_authenticate_sync(credentials, None)
    wait_for(f"connection to {source.get_display_name()}", lambda: source.get_connection_status() == CONNECTED)


def book_sources():
    return {each.get_display_name(): each for each in registry().list_sources(BOOK) if each.get_parent() == ACCOUNT}


@functools.cache
def open_book(name):
    source = wait_for(f"book {name}", lambda: book_sources().get(name))
    client = EBook.BookClient.connect_sync(source, DO_NOT_WAIT, None)
    give_password(source)
    return client


def open_for_writing(name):
    client = open_book(name)
    wait_for(f"right to write in {name}", lambda: not client.is_readonly())
    return client


def set_fields(contact, fields):
    for name, value in fields.items():
        if name == "photo":
            photo = None
            if value:
                photo = EBookContacts.ContactPhoto.new()
                photo.set_inlined(base64.b64decode(value))
            contact.set_property("photo", photo)
        elif name == "categories":
            contact.set_property("categories", ",".join(value))
        elif name == "certificates":
            contact.remove_attributes(None, "KEY")
            for content in value:
                key = EBookContacts.VCardAttribute.new(None, "KEY")
                for parameter, text in [("TYPE", "X509"), ("ENCODING", "b")]:
                    key.add_param_with_value(EBookContacts.VCardAttributeParam.new(parameter), text)
                contact.append_attribute_with_value(key, content)
        elif name == "members":
            contact.set_property("list", True)
            contact.remove_attributes(None, "EMAIL")
            for address in value:
                contact.append_attribute_with_value(EBookContacts.VCardAttribute.new(None, "EMAIL"), address)
        else:
            contact.set_property(TEXT_PROPERTIES[name], value)


def photo_of(contact):
    photo = contact.get_property("photo")
    if photo is None:
        return None
    content = Gio.File.new_for_uri(photo.get_uri()).load_contents(None)[1] if photo.get_uri() else photo.get_inlined()
    return base64.b64encode(content).decode()


def fields_of(contact):
    if contact.get_property("list"):
        members = [parseaddr(each.get_value())[1] for each in contact.get_attributes(Field.EMAIL)]
        return {"name": contact.get_property("full-name"), "members": members}
    categories = contact.get_property("categories")
    return {
        **{name: contact.get_property(key) or None for name, key in TEXT_PROPERTIES.items()},
        "categories": categories.split(",") if categories else [],
        "photo": photo_of(contact),
    }


def contacts_in(client, text=""):
    return client.get_contacts_sync(f'(contains "x-evolution-any-field" "{text}")', None)[1]


def find(client, name):
    (contact,) = [each for each in contacts_in(client) if each.get_property("full-name") == name]
    return contact


def wait_for_service(name):
    proxy = Gio.DBusProxy.new_for_bus_sync(Gio.BusType.SESSION, 0, None, name, "/", name, None)
    wait_for(name, proxy.get_name_owner)


def sign_in():
    """Also makes Evolution look for new books."""
    give_password(wait_for("account", lambda: registry().ref_source(ACCOUNT)))


def books():
    return sorted(book_sources())


def add_book(name):
    source = EDataServer.Source.new(None, None)
    source.set_display_name(name)
    source.get_extension(BOOK).set_backend_name("ews")
    registry().ref_source(ACCOUNT).remote_create_sync(source, None)


def search(book, text):
    return [fields_of(contact) for contact in contacts_in(open_book(book), text)]


def read(book):
    """Starts a sync, and gives what the book holds meanwhile."""
    open_book(book).refresh_sync(None)
    return search(book, "")


def certificates(book, name):
    client = open_book(book)
    client.refresh_sync(None)
    return [key.get_value() for key in find(client, name).get_attributes(Field.X509_CERT)]


def create(book, fields):
    contact = EBookContacts.Contact.new()
    set_fields(contact, fields)
    open_for_writing(book).add_contact_sync(contact, FLAGS, None)


def edit(book, name, fields):
    client = open_for_writing(book)
    contact = find(client, name)
    set_fields(contact, fields)
    client.modify_contact_sync(contact, FLAGS, None)


def remove(book, name):
    client = open_for_writing(book)
    client.remove_contact_sync(find(client, name), FLAGS, None)


for line in sys.stdin:
    command, *arguments = json.loads(line)
    while GLib.MainContext.default().iteration(False):
        pass
    try:
        outcome = {"result": globals()[command](*arguments)}
    except Exception:
        outcome = {"error": traceback.format_exc(limit=-2)}
    print(json.dumps(outcome), flush=True)
