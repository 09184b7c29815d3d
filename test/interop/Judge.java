import java.io.File;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;

/** Prints one verdict of the JDK's Xerces for each file. xsd-schema-validator would start a JVM for each. */
public class Judge {
  public static void main(String[] args) throws Exception {
    Schema schema = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI).newSchema(new File(args[0]));
    for (int i = 1; i < args.length; i++) {
      try {
        schema.newValidator().validate(new StreamSource(new File(args[i])));
        System.out.println("valid");
      } catch (SAXException complaint) {
        System.out.println(args[i] + ": " + complaint.getMessage().replace('\n', ' '));
      }
    }
  }
}
