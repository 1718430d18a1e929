import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.Callable;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.XPathCompiler;
import net.sf.saxon.s9api.XdmNode;
import org.apache.xerces.jaxp.validation.XMLSchemaFactory;

/** Times Xerces and Saxon once they are warm. Each line of output is the median in milliseconds, and the answer. */
class Peers {
  static final int WARM_UP = 8;
  static final int ROUNDS = 7;

  public static void main(String[] args) throws Exception {
    byte[] document = Files.readAllBytes(new File(args[1]).toPath());
    if (args[0].equals("xerces")) {
      Schema schema = new XMLSchemaFactory().newSchema(new File(args[2]));
      time(() -> {
        schema.newValidator().validate(new StreamSource(new ByteArrayInputStream(document)));
        return "valid";
      });
      return;
    }
    Processor saxon = new Processor(false);
    XdmNode tree = saxon.newDocumentBuilder().build(new StreamSource(new ByteArrayInputStream(document)));
    XPathCompiler compiler = saxon.newXPathCompiler();
    compiler.declareNamespace("", args[2]);
    for (String query : Arrays.copyOfRange(args, 3, args.length)) {
      time(() -> compiler.evaluateSingle(query, tree).getStringValue());
    }
  }

  static void time(Callable<String> work) throws Exception {
    for (int round = 0; round < WARM_UP; round++) work.call();
    double[] times = new double[ROUNDS];
    String answer = "";
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      answer = work.call();
      times[round] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    System.out.println(times[ROUNDS / 2] + " " + answer);
  }
}
