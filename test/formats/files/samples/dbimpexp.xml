<HomedResources xmlns="http://schemas.microsoft.com/RtcServer/2002/11/dbimpexp">
  <HomedResource UserAtHost="ann@example.com">
    <ContactGroups><ContactGroup Number="1" DisplayName="fg=="/><ContactGroup Number="2" DisplayName="w4lxdWlwZQ=="/></ContactGroups>
    <Contacts>
      <Contact Buddy="zoe@example.com" Groups="2" DisplayName="Wm/DqyBNw7xsbGVy"/>
      <Contact Buddy="bob@example.com" Groups="1" DisplayName="MDA3"/>
    </Contacts>
  </HomedResource>
</HomedResources>
