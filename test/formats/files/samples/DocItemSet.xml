<?xml version="1.0" encoding="utf-8"?>
<DocItemSet xmlns="http://schemas.microsoft.com/RtcServer/2009/05/BlobStore/Sync">
  <DocItem Name="urn:confdir:7"><Data><ConferenceDirectory/></Data></DocItem>
  <DocItem Name="urn:lcd:ann@example.com">
    <Data>
      <HomedResource xmlns="http://schemas.microsoft.com/RtcServer/2002/11/dbimpexp">
        <ContactGroups>
          <ContactGroup Number="1" DisplayName="fg=="/>
          <ContactGroup Number="2" DisplayName="w4lxdWlwZQ=="/>
          <ContactGroup Number="3" DisplayName="U2FsZXM=" ExternalUri="c2FsZXNAZXhhbXBsZS5jb20="/>
        </ContactGroups>
        <Contacts>
          <Contact Buddy="zoe@example.com" Groups="2" DisplayName="Wm/DqyBNw7xsbGVy" SubscribePresence="0"/>
          <Contact Buddy="bob@example.com" Groups="1" DisplayName="MDA3"/>
        </Contacts>
      </HomedResource>
    </Data>
  </DocItem>
  <DocItem Name="urn:lcd:cy@pool.example">
    <Data><HomedResource><Contacts><Contact Buddy="ann@example.com"/></Contacts></HomedResource></Data>
  </DocItem>
</DocItemSet>
