<?xml version="1.0" encoding="utf-8"?>
<contactList xmlns="http://schemas.microsoft.com/sip/types" xmlns:x="urn:example:notes" deltaNum="41" ucsmode="allowed">
  <group id="1" name="~"/>
  <group id="2" name="Pinned Contacts" externalURI="&lt;groupExtension groupType=&quot;pinnedGroup&quot;&gt;&lt;email/&gt;&lt;/groupExtension&gt;"/>
  <group id="7" name="Équipe" externalURI="ldap://directory.example/team"/>
  <group id="9" name="Sales" externalURI="&lt;groupExtension groupType=&quot;dg&quot;&gt;&lt;email&gt;sales@example.com&lt;/email&gt;&lt;/groupExtension&gt;"/>
  <group id="12" name="Empty"/>
  <contact uri="sip: zoe@example.com " name="Zoë Müller" groups="7 2" subscribed="false" externalURI="https://example.com/zoe">
    <contactExtension>
      <contactSettings tag="true" colour="red"/>
      <x:note x:lang="en">Met <x:b>twice</x:b> &amp; liked</x:note>
    </contactExtension>
  </contact>
  <contact uri="bob@example.com" name="007" groups=""/>
  <contact uri="tel:+1-425-555-0100" groups="55" phoneNumber="+1 425 555 0100" phoneSipAddress="sip:desk@example.com"/>
</contactList>
