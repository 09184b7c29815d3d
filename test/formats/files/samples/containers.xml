<?xml version="1.0" encoding="utf-8"?>
<DocItemSet xmlns="http://schemas.microsoft.com/RtcServer/2009/05/BlobStore/Sync">
  <DocItem Name="urn:lcd:ann@example.com">
    <Data>
      <HomedResource xmlns="http://schemas.microsoft.com/RtcServer/2002/11/dbimpexp">
        <Contacts>
          <Contact Buddy="zoe@example.com" DisplayName="Wm/DqyBNw7xsbGVy"/>
          <Contact Buddy="bob@example.com"/>
        </Contacts>
        <Containers>
          <Container ContainerNumber="0" AllowEveryone="1"/>
          <Container ContainerNumber="2"><Publication CategoryName="state"/></Container>
          <Container ContainerNumber="100" AllowFederated="1" AllowPublicCloud="true" AllowEveryone="0"/>
          <Container ContainerNumber="300" AllowSameEnterprise="1">
            <UserMember Member="bob@example.com"/>
            <UserMember Member="eve@example.com"/>
          </Container>
          <Container ContainerNumber="305"><UserMember Member="sip:Zoe@example.com"/></Container>
          <Container ContainerNumber="32000">
            <UserMember Member="eve@example.com"/>
            <DomainMember Member="spam.example"/>
          </Container>
        </Containers>
      </HomedResource>
    </Data>
  </DocItem>
</DocItemSet>
