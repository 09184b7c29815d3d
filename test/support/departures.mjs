// The replies in which we follow Exchange and not its schema. Each exception is named here, with the edit that undoes
// it, so that a schema can judge all the rest of such a reply.

export const DEPARTURES = {
  'a streamed Notification is in m:': (text) =>
    text.replace(/<m:Notifications>.*<\/m:Notifications>/s, (all) => all.replace(/m(?=:Notification>)/g, 't')),

  'the ids in ErrorSubscriptionIds are in m:': (text) =>
    text.replace(/<m:ErrorSubscriptionIds>.*<\/m:ErrorSubscriptionIds>/s, (all) =>
      all.replace(/m(?=:SubscriptionId>)/g, 't'),
    ),

  'SetUserPhotoResponse is itself the response message': (text) =>
    text.replace(
      /<m:SetUserPhotoResponse( ResponseClass="\w+">.*)(?=<\/m:SetUserPhotoResponse>)/s,
      '<m:SetUserPhotoResponse><m:ResponseMessages><m:GetUserPhotoResponseMessage$1' +
        '<m:HasChanged>false</m:HasChanged></m:GetUserPhotoResponseMessage></m:ResponseMessages>',
    ),

  'GetUserPhotoResponse has a ContentType': (text) =>
    text.replace(/(?<=<\/m:PictureData>)<m:ContentType>image\/\w+<\/m:ContentType>/, ''),
};

export const withoutDepartures = (text) => Object.values(DEPARTURES).reduce((rest, undo) => undo(rest), text);
