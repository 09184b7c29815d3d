<?php
// Adds a contact, then shows a mailing list as a group and removes it again.

// Without this feature, a list of one item is not an array.
$ews = new SoapClient(getenv('EWS_URL') . '?wsdl', ['features' => SOAP_SINGLE_ELEMENT_ARRAYS]);
$ews->__setSoapHeaders(new SoapHeader('urn:unified-contact-store:v1', 'CallContext', [
    'User' => getenv('EWS_USER'),
    'Password' => getenv('EWS_PASSWORD'),
]));

function check(object $reply): object
{
    if ($reply->ResponseClass === 'Error') {
        throw new RuntimeException("$reply->ResponseCode: $reply->MessageText");
    }
    return $reply;
}

$persona = check($ews->AddNewImContactToGroup([
    'ImAddress' => 'sip:zoe@example.com',
    'DisplayName' => 'Zoë 𠮷田',
]))->Persona;
echo "Contact: $persona->DisplayName <$persona->ImAddress>\n";
foreach ($persona->Attributions->Attribution as $source) {
    echo "Source $source->Id: {$source->SourceId->Id}\n";
}
foreach ($persona->DisplayNames->StringAttributedValue as $name) {
    echo 'Name from source ', implode(', ', $name->Attributions->Attribution), ": $name->Value\n";
}

$group = check($ews->AddDistributionGroupToImList([
    'SmtpAddress' => 'sales@example.com',
    'DisplayName' => 'Sales',
]))->ImGroup;
echo "Distribution group: $group->DisplayName <$group->SmtpAddress>\n";
check($ews->RemoveDistributionGroupFromImList(['GroupId' => $group->ExchangeStoreId]));

// A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
echo 'Refusal: ', $ews->AddImGroup(['DisplayName' => 'Favorites'])->ResponseCode, "\n";
try {
    $ews->AddImGroup(['DisplayName' => '']);
} catch (SoapFault $fault) {
    echo "Fault: {$fault->detail->ResponseCode}\n";
}
