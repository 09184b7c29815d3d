<?xml version="1.0" encoding="utf-8"?>
<server-data xmlns="urn:xmpp:pie:0">
  <host jid="example.com">
    <user name="ann" password="not-to-be-shown">
      <scram-credentials xmlns="urn:xmpp:pie:0#scram"><salt>not-to-be-shown</salt></scram-credentials>
      <query xmlns="jabber:iq:roster">
        <item jid="zoe@example.com" name="Zoë Müller" subscription="from"><group>Équipe</group></item>
        <item jid="bob@example.com" name="007" subscription="both"/>
      </query>
    </user>
  </host>
</server-data>
